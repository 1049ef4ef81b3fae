import type { ReactNode } from 'react';
import { createRoot, type RootOptions } from 'react-dom/client';
import { cache } from 'react-keyed-cache/core';
import { expect, onTestFinished, vi } from 'vitest';
import { visibleText } from './screen';

// Taken before any test fakes the clock.
const realSetTimeout = setTimeout;

/** A tree that React schedules as it would in a browser. */
export interface LiveRoot {
  container: HTMLElement;
  render: (element: ReactNode) => void;
  unmount: () => void;
  /** Waits until exactly this text is visible. */
  shows: (text: string) => Promise<void>;
  /** Clicks the first button. */
  click: () => void;
}

/** Lets real time pass, to show that something does not happen. To wait for something, use `until`. */
export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => realSetTimeout(resolve, milliseconds));
}

/** Waits until an assertion passes, with patience enough for a busy machine. */
export async function until(assertion: () => void): Promise<void> {
  await vi.waitFor(assertion, { timeout: 10_000, interval: 5 });
}

/**
 * Renders without `act`, which hides time slicing and React's delayed Suspense reveals. The tree is
 * unmounted when the test ends. Do not mix with Testing Library's `render` or `fireEvent`.
 */
export function renderOutsideAct(element: ReactNode, options?: RootOptions): LiveRoot {
  const flags = globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean };
  const wasActEnvironment = flags.IS_REACT_ACT_ENVIRONMENT;
  flags.IS_REACT_ACT_ENVIRONMENT = false;
  const container = document.body.appendChild(document.createElement('div'));
  const root = createRoot(container, options);
  onTestFinished(() => {
    root.unmount();
    container.remove();
    // The shared reset came while the tree was mounted, and its readers may have loaded again.
    cache.clear();
    flags.IS_REACT_ACT_ENVIRONMENT = wasActEnvironment;
  });
  root.render(element);
  return {
    container,
    render: (next) => root.render(next),
    unmount: () => root.unmount(),
    shows: (text) => until(() => expect(visibleText(container)).toBe(text)),
    click: () => {
      const button = container.querySelector('button');
      if (!button) throw new Error(`No button in: ${container.innerHTML}`);
      button.click();
    },
  };
}
