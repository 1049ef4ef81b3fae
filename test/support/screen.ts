import { act } from '@testing-library/react';
import { advance } from './clock';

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
