'use client';

import type { ReactElement } from 'react';
import { useCache } from 'react-keyed-cache';
import { load } from '../../notes-backend/api';

/** Loads for itself while the page streams. The value reaches the browser with the HTML. */
export function Activity({ user }: { user: number }): ReactElement {
  // eslint-disable-next-line react-keyed-cache/complete-keys -- Shows that requests share no entries.
  const [lines, reload] = useCache('activity', ({ signal }) => load('activity', user, signal));
  return (
    <>
      <ul>
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      <button onClick={reload}>Reload activity</button>
    </>
  );
}
