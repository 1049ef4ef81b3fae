/** A file of subjects/. */
export type SubjectName = 'ours' | 'tanstack' | 'swr' | 'floor';

/** Where a scenario is, and who runs it. */
export interface Listing {
  /** The file of scenarios/ that exports it. */
  file: string;
  subjects: SubjectName[];
  /** Where its subjects are, if not in subjects/ itself. */
  subjectFolder?: string;
  /** Who runs it again at ten times the size. */
  atTenTimes?: SubjectName[];
  /** Its figures hardly vary, so one page is enough. */
  isSteady?: boolean;
}

const LIBRARIES: SubjectName[] = ['ours', 'tanstack', 'swr'];
const WITH_FLOOR: SubjectName[] = ['ours', 'floor'];
export const EVERYONE: SubjectName[] = [...LIBRARIES, 'floor'];
const RECORDS = { file: 'records', subjectFolder: 'subjects/lists' };

export const SCENARIOS: Record<string, Listing> = {
  plain: { file: 'readers', subjects: EVERYONE, atTenTimes: WITH_FLOOR },
  state: { file: 'readers', subjects: EVERYONE },
  objectKeys: { file: 'readers', subjects: EVERYONE },
  ttl: { file: 'readers', subjects: EVERYONE },
  computed: { file: 'readers', subjects: WITH_FLOOR },
  longArgument: { file: 'readers', subjects: LIBRARIES },
  coldStart: { file: 'readers', subjects: LIBRARIES, atTenTimes: ['ours'] },
  oneKey: { file: 'readers', subjects: EVERYONE, atTenTimes: WITH_FLOOR },
  heap: { file: 'readers', subjects: EVERYONE, isSteady: true },
  invalidation: { file: 'store', subjects: LIBRARIES, atTenTimes: ['ours'] },
  capped: { file: 'store', subjects: EVERYONE, atTenTimes: ['ours'] },
  largeValue: { file: 'store', subjects: ['ours', 'tanstack'] },
  patch: { ...RECORDS, subjects: ['ours', 'tanstack'], atTenTimes: ['ours', 'tanstack'] },
  indexing: { ...RECORDS, subjects: ['ours'], atTenTimes: ['ours'] },
  chain: { file: 'derived', subjects: ['ours'], atTenTimes: ['ours'] },
  fan: { file: 'derived', subjects: ['ours'], atTenTimes: ['ours'] },
  stream: { file: 'streams', subjects: ['ours'] },
  drain: { file: 'outbox', subjects: ['ours'], atTenTimes: ['ours'] },
  oneStore: { file: 'store', subjects: ['ours'] },
  tenStores: { file: 'store', subjects: ['ours'] },
};

/** One line of the report. */
export interface Row {
  /** `scenario.figure`. */
  id: string;
  label: string;
  unit: 'ms' | 'B' | '×' | '';
  /** Also shown in the README and the chart. */
  isHeadline?: boolean;
}

export const ROWS: Row[] = [
  { id: 'plain.mount', label: 'Mount 5,000 readers', unit: 'ms', isHeadline: true },
  { id: 'plain.rerender', label: 'Re-render them, nothing changed', unit: 'ms', isHeadline: true },
  { id: 'plain.write', label: 'Write all 5,000 and render', unit: 'ms', isHeadline: true },
  { id: 'plain.unmount', label: 'Unmount them', unit: 'ms' },
  { id: 'state.mount', label: '`useCacheState`: mount 5,000', unit: 'ms', isHeadline: true },
  { id: 'state.rerender', label: '`useCacheState`: re-render', unit: 'ms' },
  { id: 'state.write', label: '`useCacheState`: write and render', unit: 'ms' },
  { id: 'objectKeys.mount', label: 'Object keys: mount', unit: 'ms' },
  { id: 'objectKeys.rerender', label: 'Object keys: re-render', unit: 'ms' },
  { id: 'ttl.mount', label: 'With a `ttl`: mount', unit: 'ms' },
  { id: 'ttl.write', label: 'With a `ttl`: write and render', unit: 'ms' },
  { id: 'computed.rerender', label: 'Re-render, private sync form', unit: 'ms' },
  { id: 'longArgument.rerender', label: 'Re-render with the same 20,000 ids', unit: 'ms' },
  { id: 'coldStart.load', label: 'Cold start, 1,000 suspending readers', unit: 'ms' },
  { id: 'coldStart.renders', label: 'Cold start: renders of each reader', unit: '×' },
  { id: 'oneKey.total', label: '10,000 readers of one key', unit: 'ms' },
  { id: 'plain.fill', label: 'Write 20,000 new entries', unit: 'ms' },
  { id: 'objectKeys.fill', label: 'Write 20,000 with object keys', unit: 'ms' },
  { id: 'capped.fill', label: 'Write 20,000 at the default cap', unit: 'ms' },
  {
    id: 'invalidation.group',
    label: 'Invalidate one group by prefix',
    unit: 'ms',
    isHeadline: true,
  },
  { id: 'largeValue.reload', label: 'Reload a 5 MB value', unit: 'ms' },
  { id: 'patch.each', label: 'Patch a record in 3 of 20,000 lists', unit: 'ms' },
  { id: 'heap.entry', label: 'Heap for each entry', unit: 'B' },
  { id: 'heap.reader', label: 'Heap for each reader', unit: 'B', isHeadline: true },
  { id: 'size.hook', label: 'Gzipped bundle: one hook', unit: 'B', isHeadline: true },
  { id: 'size.app', label: 'Gzipped bundle: a typical app', unit: 'B', isHeadline: true },
  { id: 'indexing.load', label: 'Index 50,000 records', unit: 'ms' },
  { id: 'chain.load', label: 'Chain of 1,000 derived: load', unit: 'ms' },
  { id: 'chain.follow', label: 'Chain of 1,000 derived: follow a change', unit: 'ms' },
  { id: 'fan.load', label: 'Fan of 10,000 derived: load', unit: 'ms' },
  { id: 'fan.follow', label: 'Fan of 10,000 derived: follow a change', unit: 'ms' },
  { id: 'stream.total', label: 'Stream 100,000 chunks', unit: 'ms' },
  { id: 'stream.renders', label: 'Renders during that stream', unit: '' },
  { id: 'stream.frames', label: 'Frames during that stream', unit: '' },
  { id: 'drain.total', label: 'Drain 1,000 outbox runs', unit: 'ms' },
  { id: 'oneStore.fill', label: 'Write 200,000 entries to one store', unit: 'ms' },
  { id: 'tenStores.fill', label: 'Write them to ten stores', unit: 'ms' },
  { id: 'oneStore.group', label: 'Invalidate a group in the one store', unit: 'ms' },
  { id: 'tenStores.group', label: 'Invalidate a group in one of the ten', unit: 'ms' },
];

export const HEADLINE_ROWS: Row[] = ROWS.filter((row) => row.isHeadline);
