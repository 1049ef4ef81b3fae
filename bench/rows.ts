/** One line of the report. */
export interface Row {
  /** `scenario.figure`. */
  id: string;
  label: string;
  unit: 'ms' | 'B' | '×';
  /** Targets: how many times faster than the better peer, the most times the floor, the most bytes. */
  faster?: number;
  ofFloor?: number;
  atMost?: number;
}

export const ROWS: Row[] = [
  { id: 'plain.mount', label: 'Mount 5,000 readers', unit: 'ms', faster: 1.7, ofFloor: 1.35 },
  { id: 'plain.rerender', label: 'Re-render them, nothing changed', unit: 'ms', faster: 4 },
  { id: 'plain.write', label: 'Write all 5,000 and render', unit: 'ms', faster: 2.5 },
  { id: 'plain.unmount', label: 'Unmount them', unit: 'ms', faster: 1.3 },
  { id: 'plain.fill', label: 'Write 20,000 new entries', unit: 'ms', faster: 5 },
  { id: 'invalidation.group', label: 'Invalidate one group by prefix', unit: 'ms', faster: 50 },
  { id: 'computed.rerender', label: 'Re-render, private sync form', unit: 'ms', ofFloor: 2.5 },
  { id: 'heap.entry', label: 'Heap for each entry', unit: 'B', atMost: 300 },
  { id: 'heap.reader', label: 'Heap for each reader', unit: 'B', atMost: 1_500 },
  { id: 'size.hook', label: 'Bundle: one hook', unit: 'B', atMost: 6_000 },
  { id: 'size.app', label: 'Bundle: a typical app', unit: 'B' },
  { id: 'objectKeys.mount', label: 'Object keys: mount', unit: 'ms' },
  { id: 'objectKeys.rerender', label: 'Object keys: re-render', unit: 'ms' },
  { id: 'objectKeys.fill', label: 'Object keys: write 20,000', unit: 'ms' },
  { id: 'ttl.mount', label: 'With a `ttl`: mount', unit: 'ms' },
  { id: 'ttl.write', label: 'With a `ttl`: write and render', unit: 'ms' },
  { id: 'coldStart.load', label: 'Cold start, 1,000 suspending readers', unit: 'ms' },
  { id: 'coldStart.renders', label: 'Cold start: renders of each reader', unit: '×' },
  { id: 'oneKey.total', label: '10,000 readers of one key', unit: 'ms' },
  { id: 'capped.fill', label: 'Write 20,000 at the default cap', unit: 'ms' },
  { id: 'largeValue.reload', label: 'Reload a 5 MB value', unit: 'ms' },
];
