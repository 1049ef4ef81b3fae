import { startTransition, Suspense } from 'react';
import { createRoot } from 'react-dom/client';
import { invalidate, useCache } from 'react-keyed-cache';

declare global {
  interface Window {
    loadList: typeof loadList;
  }
}

/**
 * Renders rows that each load a dot, in a transition, and counts their renders and loads up to the
 * commit. With `isInvalidated`, invalidations come several times as often as a load can land.
 */
async function loadList(length: number, isInvalidated = false) {
  let renders = 0;
  let loads = 0;
  async function load() {
    loads++;
    if (isInvalidated) await new Promise((resolve) => setTimeout(resolve, 200));
    return '.';
  }
  if (isInvalidated) setInterval(() => invalidate(), 20);
  function Row({ id }: { id: number }) {
    renders++;
    // Slow enough that any machine slices the list.
    for (const end = performance.now() + 0.2; performance.now() < end;);
    return useCache(['row', id], load)[0];
  }
  const rows = Array.from({ length }, (_, id) => <Row key={id} id={id} />);
  const root = createRoot(document.body.appendChild(document.createElement('div')));
  await new Promise((resolve) =>
    startTransition(() =>
      root.render(
        <Suspense>
          <p ref={(element) => resolve(element)}>{rows}</p>
        </Suspense>,
      ),
    ),
  );
  return { renders, loads, text: document.body.textContent };
}

window.loadList = loadList;
