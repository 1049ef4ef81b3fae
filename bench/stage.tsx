import { startTransition, type ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { Item, Subject } from './subject';

declare const gc: () => void;

const MIN_RERENDERS = 3;
const MIN_RERENDER_TIME = 200;

/** Times some work and the microtasks that it leaves, in milliseconds. */
export async function time(work: () => unknown): Promise<number> {
  // No collection is forced first: it would shrink the heap, and the work would pay to regrow it.
  await new Promise((resolve) => setTimeout(resolve, 20));
  const start = performance.now();
  await work();
  for (let turn = 0; turn < 10; turn++) await undefined;
  return performance.now() - start;
}

/** Returns the bytes in use once garbage is collected. */
export async function heapSize(): Promise<number> {
  await new Promise((resolve) => setTimeout(resolve));
  gc();
  gc();
  return (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize;
}

/** A list of components, each showing the text that a hook gives for its position. */
export interface Stage {
  render(): void;
  /** Renders with no fallback, which React would keep up for 300 ms, and resolves on the commit. */
  renderWhenLoaded(): Promise<void>;
  unmount(): void;
  /** Throws unless every component shows what it should. */
  check(expected: (index: number) => unknown): void;
}

export function createStage(
  subject: Subject,
  count: number,
  useText: (index: number) => string | number,
): Stage {
  const container = document.body.appendChild(document.createElement('div'));
  container.hidden = true;
  const root = createRoot(container);

  function Cell({ index }: { index: number }): ReactElement {
    return <span>{useText(index)}</span>;
  }
  const list = (onCommit?: () => void): ReactElement => (
    <div ref={onCommit}>
      {Array.from({ length: count }, (_, index) => (
        <Cell key={index} index={index} />
      ))}
    </div>
  );

  return {
    render: () => flushSync(() => root.render(subject.wrap(list()))),
    renderWhenLoaded: () =>
      new Promise((resolve) =>
        startTransition(() => root.render(subject.wrap(list(() => resolve())))),
      ),
    unmount() {
      root.unmount();
      container.remove();
    },
    check(expected) {
      const cells = container.querySelectorAll('span');
      if (cells.length !== count)
        throw new Error(`${cells.length} cells are on screen, not ${count}`);
      cells.forEach(({ textContent }, index) => {
        if (textContent !== String(expected(index))) {
          throw new Error(`Cell ${index} shows ${textContent}, not ${expected(index)}`);
        }
      });
    },
  };
}

export const textOf = ({ id, version }: Item): string => `${id}:${version}`;

/** A stage whose components read the entries that `idAt` names. */
export function itemStage(subject: Subject, count: number, idAt: (index: number) => number): Stage {
  return createStage(subject, count, function useText(index) {
    return textOf(subject.useItem(idAt(index)));
  });
}

/** The mean time of a re-render, over long enough that one garbage collection cannot decide it. */
export async function timeRerender(stage: Stage): Promise<number> {
  // The first also makes React's second copy of each fiber.
  stage.render();
  let count = 0;
  const total = await time(() => {
    const stopAt = performance.now() + MIN_RERENDER_TIME;
    for (; count < MIN_RERENDERS || performance.now() < stopAt; count++) stage.render();
  });
  return total / count;
}
