// The one function that is used of Next.js, which is an optional peer and too large to install for a type.
declare module 'next/navigation.js' {
  export function useServerInsertedHTML(callback: () => import('react').ReactNode): void;
}
