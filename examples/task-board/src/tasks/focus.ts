import type { KeyboardEvent } from 'react';

/** Moves focus to the row of a task, if the list shows it. */
export function focusTask(id: string): void {
  document.querySelector<HTMLElement>(`[data-task="${id}"] button`)?.focus();
}

/** On the up and down arrows, moves focus to the same control of the row above or below. */
export function moveBetweenRows(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
  event.preventDefault();
  const control = event.target as HTMLElement;
  const column = [...event.currentTarget.querySelectorAll<HTMLElement>(control.localName)];
  column[column.indexOf(control) + (event.key === 'ArrowUp' ? -1 : 1)]?.focus();
}
