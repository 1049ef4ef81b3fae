import { act, fireEvent, within } from '@testing-library/react';
import type { ReactNode } from 'react';
import { vi } from 'vitest';
import { elapse, mount, step, type Mounted } from '../support/screen';

/** The element that holds the panel's shadow root, if it is on the page. */
export const findHost = () => document.querySelector('cache-devtools');

/** Queries inside the shadow root. */
export const panel = () => within(findHost()!.shadowRoot!.querySelector('div')!);

/** Waits for the panel's chunk. Needs the fake clock. */
export async function loadPanel(): Promise<void> {
  await act(() => vi.dynamicImportSettled());
  await step();
}

/** Renders a tree that holds the devtools, and waits for them. Needs the fake clock. */
export async function mountPanel(tree: ReactNode): Promise<Mounted> {
  const mounted = await mount(tree);
  await loadPanel();
  return mounted;
}

/** Does something, then lets the panel catch up. */
export async function change(action?: () => unknown): Promise<void> {
  await step(action);
  await elapse(1000);
}

/** Presses the button or tab whose name matches. */
export async function press(name: string | RegExp, role = 'button'): Promise<void> {
  await change(() => fireEvent.click(panel().getByRole(role, { name })));
}

/** Types into the search field. */
export function search(value: string): void {
  fireEvent.change(panel().getByRole('searchbox'), { target: { value } });
}

/** The table's rows, each as its cells' texts under the given headings. */
export function table(...titles: string[]): string[][] {
  const [headings, ...rows] = Array.from(
    panel().getByRole('grid').querySelectorAll('[role=row]'),
    (row) => Array.from(row.children, (cell) => cell.textContent),
  );
  return rows.map((cells) => titles.map((title) => cells[headings!.indexOf(title)]!));
}

/** The keys in the table. */
export const keys = () => table('Key').flat();

/** Selects the first row that shows a key. */
export function select(label: string): void {
  fireEvent.click(within(panel().getByRole('grid')).getAllByText(label)[0]!);
}

/** The lines of the selected entry's value or error. */
export function lines(name = 'Value'): string[] {
  return Array.from(panel().getByRole('tree', { name }).children, (line) => line.textContent);
}

/** The timeline's rows, oldest first, each as its event and its reason. */
export const story = () =>
  table('Event', 'Why')
    .map((cells) => cells.join(': '))
    .reverse();

/** The text of the element in the panel that has the focus. */
export const focused = () => findHost()!.shadowRoot!.activeElement?.textContent;
