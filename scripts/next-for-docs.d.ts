// What the docs' samples use of Next.js. The browser tests build those samples with the real one.
declare module 'next/server' {
  export function connection(): Promise<void>;
}
