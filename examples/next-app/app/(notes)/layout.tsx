import type { Metadata } from 'next';
import { headers } from 'next/headers';
import Link from 'next/link';
import type { ReactElement, ReactNode } from 'react';
import { NextCacheProvider } from 'react-keyed-cache/next';
import '../../../notes-backend/style.css';

export const metadata: Metadata = { title: 'Notes', icons: 'data:,' };

export default async function Layout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const nonce = process.env.USES_NONCE ? (await headers()).get('x-nonce') : undefined;
  return (
    <html lang="en">
      <body>
        <nav>
          <Link href="/">Notes</Link>
          <Link href="/about">About</Link>
          <a href="/api/sign-in?user=1">Sign in as user 1</a>
          <a href="/api/sign-in?user=2">Sign in as user 2</a>
          <a href="/api/requests">Request counts</a>
        </nav>
        <NextCacheProvider nonce={nonce ?? undefined}>{children}</NextCacheProvider>
      </body>
    </html>
  );
}
