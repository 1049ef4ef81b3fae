// A page with one note from the backend. Its address chooses the storage; tests reach in by `app`.
import { Suspense } from 'react';
import { createRoot } from 'react-dom/client';
import { CacheProvider, createCache, useCache, useMutation } from 'react-keyed-cache';
import { indexedDbStorage, persist, webStorage } from 'react-keyed-cache/persist';
import { syncTabs } from 'react-keyed-cache/tabs';
import { encrypted } from '../../persist/encrypted-storage';

const query = new URLSearchParams(location.search);
const errors: string[] = [];
const events: string[] = [];
const counts = { writes: 0, fallbacks: 0 };

const cache = createCache({
  onError: (error, key) => key?.[0] !== 'note' && errors.push(String(error)),
});
cache.subscribe(({ type, key = [] }) => events.push(`${type} ${key.join('/')}`.trim()));

async function openEncrypted() {
  const key = await crypto.subtle.importKey('raw', new Uint8Array(32), 'AES-GCM', false, [
    'encrypt',
    'decrypt',
  ]);
  return encrypted(indexedDbStorage(), key);
}

const kind = query.get('storage') ?? 'indexedDB';
const raw = kind === 'localStorage' ? webStorage(() => localStorage) : indexedDbStorage();
const storage = { indexedDB: undefined, localStorage: raw, encrypted: await openEncrypted() }[kind];

for (const [owner, method] of [
  [IDBObjectStore.prototype, 'put'],
  [Storage.prototype, 'setItem'],
] as const) {
  const original = owner[method];
  owner[method] = function (...args) {
    counts.writes++;
    return original.apply(this, args);
  };
}

const startedAt = performance.now();
const persistence = persist({ cache, storage, include: ['note', 'item'] });
if (query.has('tabs')) syncTabs({ cache, share: [['item', 'shared']] });
if (query.has('clearAtStart')) cache.clear();
if (query.has('invalidateAtStart')) void cache.invalidate('item');

const calls: Record<string, () => unknown> = {
  invalidate: () => cache.invalidate(['item', 'a']),
  remove: () => cache.remove(['item', 'a']),
  set: () => cache.set(['item', 'a'], 'new'),
  clear: () => cache.clear(),
};
const callAtStart = query.get('callAtStart');
if (callAtStart) calls[callAtStart]();
if (query.has('leaveAtStart')) location.replace('/note');

const request = (init?: RequestInit) => fetch('/note', init).then((response) => response.text());

function Note() {
  const [note] = useCache('note', () => request(), { ttl: 0, reloadOn: ['mount', 'reconnect'] });
  const [save] = useMutation((body: string) => request({ method: 'PUT', body }), {
    invalidates: ['note'],
  });
  return (
    <main>
      <output>{note}</output> <button onClick={() => save('Edited note')}>Edit</button>
    </main>
  );
}

function Fallback() {
  counts.fallbacks++;
  return 'Loading';
}

await persistence.ready;
const restoreTime = performance.now() - startedAt;
if (query.has('note')) {
  createRoot(document.body.appendChild(document.createElement('div'))).render(
    <CacheProvider cache={cache}>
      <Suspense fallback={<Fallback />}>
        <Note />
      </Suspense>
    </CacheProvider>,
  );
}

const app = { cache, raw, errors, events, counts, restoreTime, flush: persistence.flush };
Object.assign(window, { app });

/** What the page puts on `window.app`. */
export type App = typeof app;
