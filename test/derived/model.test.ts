import fc from 'fast-check';
import { cached, createCache, derived, mutate } from 'react-keyed-cache/core';
import { expect, test } from 'vitest';
import { advance, fakeClock } from '../support/clock';

const ROOTS = 3;
const NODES = 8;
const anyRoot = fc.nat(ROOTS - 1);
const anyNode = fc.nat(NODES - 1);

// A dependent reads `first`, and then by its value one of two lists. It reads only lower nodes.
const shape = fc.record({
  first: fc.nat(),
  branches: fc.array(fc.array(fc.nat(), { maxLength: 3 }), { minLength: 2, maxLength: 2 }),
  isParallel: fc.boolean(),
  isSlow: fc.boolean(),
});

const step = fc.oneof(
  { weight: 5, arbitrary: fc.tuple(fc.constant('answer'), fc.nat()) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('watch', 'fetch'), anyNode) },
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom('change', 'set', 'accept', 'refuse'), anyRoot) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('invalidate', 'remove', 'leave'), anyNode) },
  fc.tuple(fc.constant('answerAll')),
  fc.tuple(fc.constant('wait'), fc.constantFrom(1, 100, 1000)),
);

function createWorld(shapes, maxEntries) {
  const errors: unknown[] = [];
  const cache = createCache({ gcTime: 500, maxEntries, onError: (error) => errors.push(error) });
  const server = Array<number>(ROOTS).fill(0);
  const waiting: Array<() => void> = [];
  const turn = () => new Promise<void>((resolve) => waiting.push(resolve));
  const mixed: unknown[] = [];

  // Each value lists the version of each root that went into it, as `root:version`.
  const inputsOf = (id, first) =>
    shapes[id - ROOTS].branches[
      first.reduce((sum, text) => sum + Number(text.slice(2)), 0) % 2
    ].map((input) => input % id);
  const merge = (values) => [...new Set<string>(values.flat())].sort();
  const recompute = (id) => {
    if (id < ROOTS) return [`${id}:${server[id]}`];
    const first = recompute(shapes[id - ROOTS].first % id);
    return merge([first, ...inputsOf(id, first).map(recompute)]);
  };
  // Roots are evicted sooner than their dependents.
  const root = cached(
    'node',
    async (id: number) => {
      const value = recompute(id);
      await turn();
      return value;
    },
    { gcTime: 50 },
  );
  const dependent = derived(['node', 'derived'], async (read, id: number) => {
    const { first, isParallel, isSlow } = shapes[id - ROOTS];
    const get = (input) => read(fnOf(input), [input]);
    const values = [await get(first % id)];
    if (isSlow) await turn();
    const inputs = inputsOf(id, values[0]);
    if (isParallel) values.push(...(await Promise.all(inputs.map(get))));
    else for (const input of inputs) values.push(await get(input));
    const value = merge(values);
    const isMixed = new Set(value.map((text) => text[0])).size < value.length;
    if (isMixed || value.some((text) => text.endsWith('-1'))) mixed.push(value);
    return value;
  });
  const fnOf = (id) => (id < ROOTS ? root : dependent);
  const keyOf = (id) => fnOf(id).key(id);

  const watched = new Map<number, () => void>();
  const guess = (id, isAccepted) => {
    const write = async () => {
      await turn();
      if (isAccepted) server[id]++;
      else throw new Error('refused');
    };
    mutate(write, { cache, optimistic: (draft) => draft.set(keyOf(id), [`${id}:-1`]) }).catch(
      () => {},
    );
  };
  const actions = {
    answer: (index) => waiting.splice(index % (waiting.length || 1), 1)[0]?.(),
    fetch: (id) => void cache.prefetch(fnOf(id), [id]),
    watch(id) {
      if (!watched.has(id))
        watched.set(
          id,
          cache.watch(keyOf(id), () => {}),
        );
      actions.fetch(id);
    },
    leave(id) {
      watched.get(id)?.();
      watched.delete(id);
    },
    change(id) {
      server[id]++;
      actions.invalidate(id);
    },
    set(id) {
      server[id]++;
      cache.set(keyOf(id), recompute(id));
    },
    accept: (id) => guess(id, true),
    refuse: (id) => guess(id, false),
    invalidate: (id) => void cache.invalidate(keyOf(id)),
    remove: (id) => cache.remove(keyOf(id)),
    answerAll: () => quiet(),
    wait: (time) => advance(time),
  };
  async function quiet() {
    await advance();
    for (let turns = 0; waiting.length; turns++) {
      expect(turns).toBeLessThan(1000);
      waiting.pop()!();
      await advance();
    }
  }
  return { cache, actions, quiet, watched, recompute, keyOf, mixed, errors };
}

test('whatever the order of events, dependents end up equal to a recomputation', async () => {
  fakeClock();
  const property = fc.asyncProperty(
    fc.array(shape, { minLength: NODES - ROOTS, maxLength: NODES - ROOTS }),
    fc.constantFrom(2, 100),
    // The number says how many microtasks pass before the next step; the highest lets all pass.
    fc.array(fc.tuple(step, fc.nat(8)), { maxLength: 60, size: 'max' }),
    async (shapes, maxEntries, steps) => {
      const world = createWorld(shapes, maxEntries);
      const { cache, actions, watched, recompute, keyOf } = world;
      for (const [[name, argument], ticks] of steps) {
        await actions[name](argument);
        if (ticks > 5) await advance();
        else for (let tick = 0; tick < ticks; tick++) await undefined;
      }
      await world.quiet();

      for (const id of watched.keys()) expect(cache.get(keyOf(id))).toEqual(recompute(id));
      const entries = cache.entries();
      for (const { key, value, hasValue, isInvalidated, isLoading, inputs = [] } of entries) {
        expect(isLoading).toBe(false);
        if (hasValue && !isInvalidated) expect(value).toEqual(recompute(key.at(-1)));
        for (const input of inputs) expect(entries.map((each) => each.key)).toContainEqual(input);
      }
      for (let id = ROOTS; id < NODES; id++) {
        actions.watch(id);
        await world.quiet();
        expect(cache.get(keyOf(id))).toEqual(recompute(id));
      }
      expect(world.mixed).toEqual([]);
      expect(world.errors.filter((error) => (error as Error).message !== 'refused')).toEqual([]);

      // The roots go first, and no dependent may stay fresh without them.
      [...watched.keys()].forEach(actions.leave);
      await advance(100);
      expect(cache.entries((_, info) => !info.isInvalidated)).toEqual([]);
      // An edge that was left behind would keep its input in the store.
      await advance(1000);
      expect(cache.entries()).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 13, numRuns: Number(process.env.MODEL_RUNS ?? 150) });
});
