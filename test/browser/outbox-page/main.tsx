// A list of words that persists, with an outbox for additions. The query names the owner.
import { createRoot } from 'react-dom/client';
import {
  cached,
  configure,
  mutation,
  mutationContext,
  pendingMutations,
  useCacheState,
  usePendingMutations,
} from 'react-keyed-cache';
import { outbox } from 'react-keyed-cache/outbox';
import { indexedDbStorage, persist, type PersistStorage } from 'react-keyed-cache/persist';

const owner = new URLSearchParams(location.search).get('owner') ?? 'ann';
const state = {
  token: owner,
  /** The storage method that never gets through, as when the page closes first. */
  stalled: '',
  errors: [] as string[],
  /** Each text that the list has shown. */
  shown: [] as string[],
};
configure({ onError: (error) => state.errors.push(String(error)) });

async function request(init?: RequestInit) {
  const headers = { ...init?.headers, authorization: state.token };
  const response = await fetch('/words', { ...init, headers });
  if (response.ok) return response.json();
  throw Object.assign(new Error(`HTTP ${response.status}`), { status: response.status });
}

const getWords = cached(['words', owner], (): Promise<string[]> => request());
const add = mutation(
  'add',
  (word: string) => {
    const { id, signal } = mutationContext();
    return request({ method: 'POST', body: word, headers: { 'idempotency-key': id }, signal });
  },
  {
    queue: 'words',
    optimistic: (draft, word) =>
      draft.set(getWords.key(), (old = []) => (old.includes(word) ? old : [...old, word])),
  },
);

const database = indexedDbStorage('react-keyed-cache-outbox');
const stallable: PersistStorage = {
  entries: database.entries,
  set: (id, text) => (state.stalled === 'set' ? new Promise(() => {}) : database.set(id, text)),
  delete: (id) => (state.stalled === 'delete' ? new Promise(() => {}) : database.delete(id)),
};
// Without persistence, only the outbox reports a storage that fails.
const persistence = location.search.includes('forgetful')
  ? undefined
  : persist({ include: ['words'] });
const box = outbox({
  mutations: [add],
  owner,
  storage: location.search.includes('stallable') ? stallable : undefined,
  classify: (error) => ((error as { status?: number }).status === 401 ? 'pause' : undefined),
});

function Words() {
  const { value = [], isLoading } = useCacheState(getWords, []);
  const text = value.join();
  if (state.shown.at(-1) !== text) state.shown.push(text);
  return (
    <p id="words" aria-busy={isLoading}>
      {text}
    </p>
  );
}

function Unsent() {
  return usePendingMutations(add).map(({ id, args, status }) => (
    <li key={id}>
      <span>{`${args[0]} ${status}`}</span>
      <button onClick={() => box.retry(id)}>Retry {String(args[0])}</button>
      <button onClick={() => box.discard(id)}>Discard {String(args[0])}</button>
    </li>
  ));
}

const words = {
  state,
  database,
  resume: box.resume,
  flush: () => persistence?.flush(),
  pending: pendingMutations().list,
  add: (...list: string[]) => list.forEach((word) => void add(word)),
};
export type WordsApp = typeof words;

await Promise.all([persistence?.ready, box.ready]);
Object.assign(window, { words });
createRoot(document.body.appendChild(document.createElement('main'))).render(
  <>
    <Words />
    <Unsent />
  </>,
);
