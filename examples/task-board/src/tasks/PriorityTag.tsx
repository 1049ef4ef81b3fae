import type { ReactElement } from 'react';
import type { Priority } from '../data/types';

/** The name of each priority. */
export const priorities: Record<Priority, string> = { low: 'Low', medium: 'Medium', high: 'High' };

/** A priority as a coloured label. */
export function PriorityTag({ priority }: { priority: Priority }): ReactElement {
  return <span className={`tag ${priority}`}>{priorities[priority]}</span>;
}
