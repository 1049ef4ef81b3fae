/** Calls a function whenever the page is hidden or left. Returns the way to stop. */
export function onPageHide(listener: () => void): () => void {
  const onVisibilityChange = (): void => {
    if (document.visibilityState === 'hidden') listener();
  };
  const listen = (method: 'addEventListener' | 'removeEventListener'): void => {
    globalThis.document?.[method]('visibilitychange', onVisibilityChange);
    globalThis.window?.[method]?.('pagehide', listener);
  };
  listen('addEventListener');
  return () => listen('removeEventListener');
}
