import { StrictMode, Suspense, version } from 'react';
import { createRoot } from 'react-dom/client';
import {
  cache,
  cached,
  derived,
  entity,
  mutate,
  mutation,
  streamed,
  useCache,
} from 'react-keyed-cache';
import { CacheDevtools, type CacheDevtoolsProps } from 'react-keyed-cache/devtools';
import { outbox } from 'react-keyed-cache/outbox';

declare global {
  interface Window {
    cache: typeof cache;
    /** Fills the cache with an entry in each state. */
    fill: () => Promise<void>;
    /** Adds a list of this many records, and a watched entry that is derived from it. */
    addBoard: (count: number) => Promise<void>;
    /** Watches an entry that is derived from a live stream which never pauses. */
    addStream: () => Promise<void>;
    /** Starts an outbox, and waits for the writes that it has stored. */
    startOutbox: () => Promise<void>;
    /** Gives an outbox a write that fails, and two that wait behind it. */
    addWrites: () => void;
    /** The ids of the tasks that the outbox has renamed. */
    renamed: number[];
    /** Whether the pretend server accepts the renaming of task 3. */
    isUnlocked?: boolean;
  }
}

const never = () => new Promise<never>(() => {});
const after = <Value,>(milliseconds: number, value: Value) =>
  new Promise<Value>((resolve) => setTimeout(resolve, milliseconds, value));

const task = (id: number) => ({
  id,
  title: `Task ${id}`,
  done: id % 3 === 0,
  due: new Date(Date.UTC(2030, 0, id)),
  labels: new Set(['billing', 'urgent']),
  owner: { id: 1, role: 'maintainer' },
});
const getTask = cached('task', (id: number) => after(40 * id, task(id)), {
  ttl: 300_000,
  tags: ['tasks'],
});

window.cache = cache;
window.fill = async () => {
  await Promise.all([
    ...[2, 3, 10].map((id) => getTask(id)),
    cache.fetch(['tasks', { done: false, page: 1 }], () => after(90, [1, 2, 4].map(task)), {
      ttl: 60_000,
      tags: ['tasks', 'lists'],
    }),
    cache.fetch('exchange rates', () => ({ EUR: 1, USD: 1.08 }), { ttl: 0 }),
    cache.fetch(['report', 2030], () => Promise.reject(new Error('HTTP 503'))).catch(() => {}),
  ]);
  await Promise.all([getTask(1), getTask(1), getTask(2), getTask(3), getTask(10)]);
  cache.set('settings', { theme: 'system' });
  void cache.prefetch(['activity', { cursor: null }], never);
  void mutate(never, { optimistic: (draft) => draft.set(getTask.key(2), () => task(3)) });
  await Promise.all([getTask.invalidate(1), getTask.invalidate(10)]);
};

const TaskRecord = entity<ReturnType<typeof task>>('task');
const getBoard = cached(
  'board',
  (count: number) => Array.from({ length: count }, (_, index) => task(index + 1)),
  {
    entities: (tasks) => [TaskRecord.in(tasks)],
  },
);
const getProgress = derived('progress', async (read, count: number) => {
  const [tasks, { title }] = await Promise.all([read(getBoard, [count]), read(getTask, [1])]);
  return { next: title, done: tasks.filter(({ done }) => done).length };
});
window.addBoard = async (count) => {
  await getProgress(count);
  cache.watch(getProgress.key(count), () => {});
  TaskRecord.patch(2, { done: true });
  await getProgress(count);
};

async function* countUp() {
  for (let count = 0; ; count++) yield count;
}
const getPrice = streamed('price', countUp, { live: true });
const getTotal = derived('total', async (read) => 3 * (await read(getPrice, [])));
window.addStream = async () => {
  cache.watch(getTotal.key(), () => {});
  await getTotal();
};

window.renamed = [];
const renameTask = mutation(
  'renameTask',
  async (id: number, _fields: { title: string }) => {
    if (id === 3 && !window.isUnlocked) throw new Error('HTTP 409: the task is locked');
    window.renamed.push(id);
  },
  { queue: 'tasks' },
);
window.startOutbox = () => outbox({ mutations: [renameTask], owner: 1 }).ready;
window.addWrites = () => {
  for (const id of [3, 4, 5]) renameTask(id, { title: `Draft ${id}` }).catch(() => {});
};

function Task() {
  const [{ title }] = useCache(getTask, [1]);
  return <h1>{title}</h1>;
}

const query = new URLSearchParams(location.search);
const position = (query.get('position') ?? undefined) as CacheDevtoolsProps['position'];

createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <Suspense fallback="Loading">
      <Task />
    </Suspense>
    <button className="launcher">React {version}</button>
    <CacheDevtools
      enabled={query.has('enabled') || undefined}
      defaultOpen={query.has('open')}
      position={position}
    />
  </StrictMode>,
);
