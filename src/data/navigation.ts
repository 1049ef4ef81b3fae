// Next.js steers a render by throwing errors, which it tells apart by their `digest`.

function hasDigest(error: unknown, pattern: RegExp): boolean {
  return pattern.test(String((error as { digest?: unknown } | null | undefined)?.digest));
}

/** Whether an error is one that Next.js throws to navigate, from `redirect()` or `notFound()`. */
export function isNavigation(error: unknown): boolean {
  return hasDigest(error, /^NEXT_(REDIRECT|NOT_FOUND|HTTP_ERROR_FALLBACK)/);
}

/** Whether an error is a navigation, or how Next.js leaves a prerender, as when that reads `cookies()`. */
export function isControlFlow(error: unknown): boolean {
  return hasDigest(error, /^(NEXT_|DYNAMIC_SERVER_|BAILOUT_TO_|HANGING_PROMISE_)/);
}

/** Whether an error is the one that Next.js throws from `redirect()`. */
export function isRedirect(error: unknown): boolean {
  return isNavigation(error) && (error as { digest: string }).digest.startsWith('NEXT_REDIRECT');
}
