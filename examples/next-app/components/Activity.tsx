'use client';

import type { ReactElement } from 'react';
import { useCache } from 'react-keyed-cache';
import { load } from '../../notes-backend/api';

/** Loads for itself while the page streams. The value reaches the browser with the HTML. */
export function Activity({ user }: { user: number }): ReactElement {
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
