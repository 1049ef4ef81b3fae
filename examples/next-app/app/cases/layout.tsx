import type { Metadata } from 'next';
import type { ReactElement, ReactNode } from 'react';
import { Provider } from './provider';

export const metadata: Metadata = { title: 'Cases', icons: 'data:,' };

/** A root layout that reads nothing of the request, so that its pages can be static. */
export default function Layout({ children }: { children: ReactNode }): ReactElement {
  return (
    <html lang="en">
      <body>
        <Provider>{children}</Provider>
      </body>
    </html>
  );
}
