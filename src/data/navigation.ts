/** Whether an error is one that Next.js throws to navigate, from `redirect()` or `notFound()`. */
export function isNavigation(error: unknown): boolean {
  const digest = (error as { digest?: unknown } | null | undefined)?.digest;
  return /^NEXT_(REDIRECT|NOT_FOUND|HTTP_ERROR_FALLBACK)/.test(String(digest));
}

/** Whether an error is the one that Next.js throws from `redirect()`. */
export function isRedirect(error: unknown): boolean {
  return isNavigation(error) && (error as { digest: string }).digest.startsWith('NEXT_REDIRECT');
}
