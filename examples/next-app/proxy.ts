import { NextResponse, type NextRequest } from 'next/server';

export const config = { matcher: ['/', '/about'] };

/** Gives each page a Content Security Policy that allows only scripts with its nonce. */
export function proxy(request: NextRequest): NextResponse {
  if (!process.env.USES_NONCE) return NextResponse.next();
  const nonce = btoa(crypto.randomUUID());
  const policy = `script-src 'nonce-${nonce}' 'strict-dynamic'`;
  const headers = new Headers(request.headers);
  headers.set('x-nonce', nonce);
  headers.set('content-security-policy', policy);
  return NextResponse.next({
    request: { headers },
    headers: { 'content-security-policy': policy },
  });
}
