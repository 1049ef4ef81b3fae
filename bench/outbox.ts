// How the CPU time to fill, restore and drain an outbox grows with its length: npx tsx bench/outbox.ts
// Each run changes one watched entry. The storage is a Map and the server answers at once, so the
// times are the library's own.
import { setImmediate } from 'node:timers/promises';
import { cache, mutation, pendingMutations } from 'react-keyed-cache/core';
import { outbox } from 'react-keyed-cache/outbox';

// Without a window, the outbox takes this for a server.
Object.assign(globalThis, { window: {} });

async function timeOf(work: () => Promise<unknown>): Promise<number> {
  const start = process.cpuUsage();
  await work();
  return process.cpuUsage(start).user / 1000;
}

async function measure(length: number): Promise<Record<string, number>> {
  const texts = new Map<string, string>();
  const storage = {
    entries: () => texts,
    set: (id: string, text: string) => texts.set(id, text),
    delete: (id: string) => texts.delete(id),
  };
  let isSignedIn = false;
  let count = 0;
  async function send(amount: number): Promise<void> {
    await setImmediate();
    if (!isSignedIn) throw new Error('Signed out');
    count += amount;
  }
  const add = mutation('add', send, {
    queue: 'count',
    optimistic: (draft, amount) => draft.update('count', (old: number) => old + amount),
  });
  const options = { mutations: [add], owner: 'bench', storage, classify: () => 'pause' as const };
  await cache.fetch('count', async () => count);
  const stopWatching = cache.watch('count', () => {});

  let box = outbox(options);
  const fill = await timeOf(async () => {
    for (let made = 0; made < length; made++) void add(1);
    while (!pendingMutations().list()[0]!.error) await setImmediate();
  });
  box.stop();
  const restore = await timeOf(() => (box = outbox(options)).ready);
  const drain = await timeOf(async () => {
    isSignedIn = true;
    box.resume();
    while (texts.size || cache.entries('count')[0]!.isOptimistic) await setImmediate();
  });
  if (cache.get('count') !== length || pendingMutations().list().length) {
    throw new Error(`The server has ${count} of ${length} writes`);
  }
  box.stop();
  stopWatching();
  cache.clear();
  return { fill, restore, drain };
}

const rows: Record<string, Record<string, number>> = {};
for (let round = 0; round < 5; round++) {
  for (const length of [1000, 10_000]) {
    const row = (rows[`${length} runs, best ms`] ??= {});
    for (const [name, time] of Object.entries(await measure(length))) {
      row[name] = Math.min(row[name] ?? Infinity, Math.round(time));
    }
  }
}
console.table(rows);
