// A page in the back/forward cache hears no messages, and WebKit restores it all the same: after a
// logout, the Back button would show the last user's data. So a page leaves two markers in
// `localStorage` as it goes in. Other tabs delete them, and on its return it looks which are left.
import type { Change } from './message';

/** What a page has to do on its return, if the marker of that name is gone. */
export type Missed = 'clear' | 'invalidate';

const itemOf = (name: string, missed: Missed): string => `react-keyed-cache/tabs/${missed}/${name}`;

/** Returns a marker's text, and `undefined` where `localStorage` is missing, blocked or full. */
function ensureMarker(name: string, missed: Missed): string | undefined {
  try {
    // Random, so that a marker which another page has put back is not taken for the deleted one.
    const text = localStorage.getItem(itemOf(name, missed)) ?? String(Math.random());
    localStorage.setItem(itemOf(name, missed), text);
    return text;
  } catch {
    return;
  }
}

/** Lets pages in the back/forward cache know that they have missed these changes. */
export function tellCachedPages(name: string, changes: readonly Change[]): void {
  // A load changes nothing on the server, so it makes no page's values out of date.
  if (changes.every((change) => change.type === 'value' && !change.isWrite)) return;
  try {
    localStorage.removeItem(itemOf(name, 'invalidate'));
    if (changes.some(({ type }) => type === 'clear'))
      localStorage.removeItem(itemOf(name, 'clear'));
  } catch {
    // Then no page has left a marker, and each invalidates everything on its return.
  }
}

/** Calls `onMissed` when the page is restored and has missed something. Returns the way to stop. */
export function onReturn(name: string, onMissed: (missed: Missed) => void): () => void {
  const readMarkers = (): Record<Missed, string | undefined> => ({
    clear: ensureMarker(name, 'clear'),
    invalidate: ensureMarker(name, 'invalidate'),
  });
  let left: ReturnType<typeof readMarkers> | undefined;

  function onHide({ persisted }: PageTransitionEvent): void {
    if (persisted) left = readMarkers();
  }
  function onShow({ persisted }: PageTransitionEvent): void {
    if (!persisted || !left) return;
    const found = readMarkers();
    if (left.clear && found.clear !== left.clear) onMissed('clear');
    else if (!left.invalidate || found.invalidate !== left.invalidate) onMissed('invalidate');
  }

  globalThis.window?.addEventListener?.('pagehide', onHide);
  globalThis.window?.addEventListener?.('pageshow', onShow);
  return () => {
    globalThis.window?.removeEventListener?.('pagehide', onHide);
    globalThis.window?.removeEventListener?.('pageshow', onShow);
  };
}
