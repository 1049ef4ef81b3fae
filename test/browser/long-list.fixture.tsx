import { startTransition, Suspense } from 'react';
import { createRoot } from 'react-dom/client';
import { useCache } from 'react-keyed-cache';

declare global {
  interface Window {
    loadList: typeof loadList;
  }
}

/** Renders rows that each load a dot, in a transition, and counts their renders up to the commit. */
async function loadList(length: number) {
  let renders = 0;
  function Row({ id }: { id: number }) {
    renders++;
    // Slow enough that any machine slices the list.
    for (const end = performance.now() + 0.2; performance.now() < end;);
    return useCache(['row', id], async () => '.')[0];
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
  return { renders, text: document.body.textContent };
}

window.loadList = loadList;
