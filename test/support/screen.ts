import { act, fireEvent, render, screen, type RenderOptions } from '@testing-library/react';
import { createElement, type ReactNode } from 'react';
import { Boundary } from './boundary';
import { advance } from './clock';

/** A tree made by `mount`. */
export interface Mounted {
  /** Replaces what is inside the boundary. */
  update: (children: ReactNode) => Promise<void>;
  unmount: () => Promise<void>;
}

/** The text a user would see: what Suspense and `<Activity>` hide is left out. */
export function visibleText(node: Node = document.body): string {
  if (node instanceof Text) return node.data;
  if (node instanceof HTMLElement && node.style.display === 'none') return '';
  return Array.from(node.childNodes, (child) => visibleText(child)).join('');
}

/** Does something inside `act`, then lets promises and React finish. Needs the fake clock. */
export async function step(action?: () => unknown): Promise<void> {
  await act(async () => {
    action?.();
    await advance();
  });
}

/** Moves the fake clock inside `act`. React renders once, at the end. */
export async function elapse(milliseconds: number): Promise<void> {
  await act(() => advance(milliseconds));
}

/** Renders inside a `Boundary` and lets what is due finish. Needs the fake clock. */
export async function mount(children: ReactNode, options?: RenderOptions): Promise<Mounted> {
  const wrap = (inside: ReactNode): ReactNode => createElement(Boundary, null, inside);
  const { rerender, unmount } = render(wrap(children), options);
  await step();
  return {
    update: async (next) => {
      rerender(wrap(next));
      await step();
    },
    unmount: async () => {
      unmount();
      await step();
    },
  };
}

/** Clicks the element with this text and lets what is due finish. Needs the fake clock. */
export async function click(text: string | RegExp): Promise<void> {
  fireEvent.click(screen.getByText(text));
  await step();
}
