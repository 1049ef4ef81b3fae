import { StrictMode, Suspense, version } from 'react';
import { createRoot } from 'react-dom/client';
import { cache, cached, mutate, useCache } from 'react-keyed-cache';
import { CacheDevtools, type CacheDevtoolsProps } from 'react-keyed-cache/devtools';

declare global {
  interface Window {
    cache: typeof cache;
    /** Fills the cache with an entry in each state. */
    fill: () => Promise<void>;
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
