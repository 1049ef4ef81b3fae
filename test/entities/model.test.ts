import fc from 'fast-check';
import { cached, createCache, derived, loadContext, mutate } from 'react-keyed-cache/core';
import { beforeEach, expect, it, vi } from 'vitest';
import { storeOf } from '../../src/cache/cache';
import type { Records } from '../../src/entities/state';
import { advance, fakeClock } from '../support/clock';
import { deferred } from '../support/deferred';
import { inList, Task, User } from './support';

beforeEach(fakeClock);

type Fields = Record<string, unknown>;
interface Pending {
  id: number;
  /** `null` is a removal. */
  fields: Fields | null;
  settle: (isAccepted: boolean) => void;
}

/** The tasks of each list. The last one's rows have notes, and their owners an email. */
const LISTS = [
  [0, 1, 2, 3],
  [3, 1],
  [2, 3],
  [1, 2],
];
const LONG = 3;
const WATCHED = [0, 1];

/** A server, a cache, and an account of the newest write to each field that the cache has had. */
function createWorld() {
  const onError = vi.fn();
  const cache = createCache({ onError, maxEntries: 1 });
  const at = { cache };
  let clock = 0;
  const tasks = [0, 1, 2, 3].map((id) => ({ id, title: '', notes: '', ownerId: id % 2 }));
  const users = [0, 1].map((id) => ({ id, name: '', email: '' }));
  const newest = new Map<string, { value: unknown; time: number }>();
  const removedAt = new Map<number, number>();
  /** When the request for each list's value began, and the ids that it brought. */
  const loaded = new Map<number, { time: number; ids: number[] }>();
  const answers: Array<() => void> = [];
  const pending: Pending[] = [];

  function note(kind: string, { id, owner, ...fields }: Fields, time: number) {
    if (owner) note('user', owner as Fields, time);
    const all = owner ? { ...fields, owner: (owner as User).id } : fields;
    for (const [name, value] of Object.entries(all)) {
      const slot = `${kind} ${id} ${name}`;
      if (time >= (newest.get(slot)?.time ?? 0)) newest.set(slot, { value, time });
    }
  }

  function serve(id: number, isLong: boolean): Task {
    const { title, notes, ownerId } = tasks[id]!;
    const { email, ...owner } = users[ownerId]!;
    return isLong ? { id, title, notes, owner: { ...owner, email } } : { id, title, owner };
  }

  const getList = cached(
    'rows',
    (list: number) => {
      const { signal } = loadContext();
      const time = ++clock;
      const ids = LISTS[list]!.filter((id) => !removedAt.has(id));
      if (time % 2) ids.reverse();
      const rows = ids.map((id) => Object.freeze(serve(id, list === LONG)));
      const { promise, resolve } = deferred<Task[]>();
      answers.push(() => {
        if (signal.aborted) return;
        for (const row of rows) note('task', row, time);
        loaded.set(list, { time, ids });
        resolve(Object.freeze(rows) as Task[]);
      });
      return promise;
    },
    inList,
  );
  const summarize = (lists: Task[][]) => lists.flat().map((row) => row.title + row.owner!.name);
  const getSummary = derived('summary', async (read) =>
    summarize(await Promise.all(WATCHED.map((list) => read(getList, [list])))),
  );
  const stopWatching = cache.watch(getSummary.key(), () => {});
  void cache.prefetch(getSummary, []);

  function write(id: number, fields: Fields | null) {
    if (!fields) return void removedAt.set(id, ++clock);
    Object.assign(tasks[id]!, fields);
    note('task', { id, ...fields }, ++clock);
  }

  function begin(id: number, fields: Fields | null) {
    const { promise, resolve, reject } = deferred();
    pending.push({ id, fields, settle: (isAccepted) => (isAccepted ? resolve() : reject('no')) });
    void mutate(() => promise, {
      cache,
      optimistic: (draft) => (fields ? draft.patch(Task, id, fields) : draft.remove(Task, id)),
    });
  }

  function settle(position: number, isAccepted: boolean) {
    const [change] = pending.splice(position, 1);
    if (!change) return;
    if (isAccepted) write(change.id, change.fields);
    // An accepted title outranks those that were typed before it.
    for (const older of isAccepted && change.fields ? pending.slice(0, position) : []) {
      if (older.id === change.id && older.fields) older.fields = {};
    }
    change.settle(isAccepted);
  }

  const steps: Record<string, (n: number, text: string) => unknown> = {
    load: (n) => (cache.invalidate(getList.key(n)), cache.prefetch(getList, [n])),
    answer: (n) => answers.splice(n % answers.length, 1)[0]?.(),
    answerLatest: () => answers.pop()?.(),
    answerOldest: () => answers.shift()?.(),
    evict: (n) => cache.remove(getList.key(n)),
    editOnServer: (n, text) => Object.assign(tasks[n]!, { title: text, notes: text }),
    reassignOnServer: (n) => (tasks[n]!.ownerId ^= 1),
    renameOnServer: (n, name) => Object.assign(users[n % 2]!, { name, email: name }),
    patch: (n, title) => (write(n, { title }), Task.patch(n, { title }, at)),
    put: (n, title) => (
      write(n, { title, notes: title }),
      Task.put({ id: n, title, notes: title }, at)
    ),
    remove: (n) => (write(n, null), Task.remove(n, at)),
    invalidate: (n) => Task.invalidate(n, at),
    rename(n, name) {
      users[n % 2]!.name = name;
      note('user', { id: n % 2, name }, ++clock);
      User.patch(n % 2, { name }, at);
    },
    set(n, title) {
      const [first, ...rest] = (cache.entries(getList.key(n))[0]?.value ?? []) as Task[];
      if (!first) return;
      const owner = n % 2 ? { ...first.owner!, name: title } : first.owner!;
      write(first.id, { title });
      if (n % 2) {
        users[owner.id]!.name = title;
        note('task', { id: first.id, owner: { id: owner.id, name: title } }, clock);
      }
      cache.set(getList.key(n), [{ ...first, title, owner }, ...rest]);
    },
    optimisticPatch: (n, title) => begin(n, { title }),
    optimisticRemove: (n) => begin(n, null),
    accept: (n) => settle(n % pending.length, true),
    refuse: (n) => settle(n % pending.length, false),
  };

  function checkCopy(kind: string, { id, owner, ...fields }: Fields) {
    const all = owner ? { ...fields, owner: (owner as User).id } : fields;
    for (const [name, value] of Object.entries(all)) {
      const slot = `${kind} ${id} ${name}`;
      if (value !== newest.get(slot)!.value) expect(value, slot).toBe(newest.get(slot)!.value);
    }
    if (owner) checkCopy('user', owner as Fields);
  }

  function check() {
    for (const { key, value, hasValue, records } of cache.entries('rows')) {
      if (!hasValue) continue;
      const rows = value as Task[];
      const { time, ids } = loaded.get(key[1] as number)!;
      expect(rows.map(({ id }) => id)).toEqual(ids.filter((id) => !(removedAt.get(id)! > time)));
      for (const row of rows) checkCopy('task', { ...row });
      const held = rows.flatMap(({ id, owner }) => [`task ${id}`, `user ${owner!.id}`]);
      expect(records!.map(({ entity, id }) => `${entity} ${id}`).sort()).toEqual(
        [...new Set(held)].sort(),
      );
      const shown = pending.reduce(
        (all, { id, fields }) =>
          all.flatMap((row) => (row.id !== id ? [row] : fields ? [{ ...row, ...fields }] : [])),
        rows,
      );
      expect(cache.get(key)).toEqual(shown);
    }
  }

  async function finish() {
    while (answers.length || pending.length) {
      answers.shift()?.();
      await advance();
      settle(0, true);
      await advance();
      check();
    }
    const lists = WATCHED.map((list) => cache.get(getList.key(list))!);
    expect(cache.get(getSummary.key())).toEqual(summarize(lists));
    expect(onError.mock.calls.filter(([error]) => error !== 'no')).toEqual([]);

    stopWatching();
    await vi.runAllTimersAsync();
    const store = storeOf(cache);
    const { holders, overlaid, layers, requests, byTag } = store.features.entities as Records;
    expect(
      [store, store.tagged, holders, overlaid, layers, requests].map(({ size }) => size),
    ).toEqual([0, 0, 0, 0, 0, 0]);
    // Only the app's own changes are remembered, for values that may yet be restored.
    expect([...byTag.values()].filter((each) => each.holders.size || !each.changedAt)).toEqual([]);
  }

  return { steps, check, finish };
}

it('keeps every copy at the newest write, whatever the order of events', async () => {
  const names = Object.keys(createWorld().steps);
  const step = fc.tuple(fc.constantFrom(...names, 'load', 'load', 'answer'), fc.nat(3));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 60, size: 'max' }), async (script) => {
      const { steps, check, finish } = createWorld();
      await advance();
      for (const [index, [name, n]] of script.entries()) {
        steps[name]!(n, `text ${index}`);
        await advance();
        check();
      }
      await finish();
    }),
    { seed: 13, numRuns: Number(process.env.MODEL_RUNS ?? 100) },
  );
});
