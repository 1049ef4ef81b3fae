import { cache, cached, mutate, type Key, type MutateOptions } from 'react-keyed-cache/core';
import { onTestFinished } from 'vitest';
import { deferred, type Deferred } from './deferred';
import { manualLoader } from './loader';

/** The key that `counter` reads and `add` changes. */
export const COUNT = ['count'];

/** A number whose loads the test answers. */
export function counter() {
  const loader = manualLoader<number>();
  return { ...loader, getCount: cached(COUNT, () => loader.load()) };
}

/** Watches a key until the current test ends, and returns the growing list of values it shows. */
export function watch(key: Key): unknown[] {
  const shown: unknown[] = [];
  onTestFinished(cache.watch(key, (value) => shown.push(value)));
  return shown;
}

/** A write that stays pending until the test settles it. */
export interface Write extends Deferred<void> {
  /** What `mutate` returned. */
  done: Promise<void>;
}

/** Starts a mutation that optimistically adds to the number under `COUNT`. */
export function add(amount: number, options?: MutateOptions<void>): Write {
  const answer = deferred();
  const done = mutate(() => answer.promise, {
    optimistic: (draft) => draft.set<number>(COUNT, (old = 0) => old + amount),
    ...options,
  });
  return { ...answer, done };
}

/** Every order in which three writes can settle, with every mix of successes and failures. */
export const threeWrites = ['012', '021', '102', '120', '201', '210'].flatMap((order) =>
  Array.from({ length: 8 }, (_, bits) => ({
    order: [...order].map(Number),
    fails: [0, 1, 2].map((index) => Boolean(bits & (1 << index))),
  })),
);
