import { loadContext, type LoadContext } from 'react-keyed-cache/core';
import { vi, type Mock } from 'vitest';
import { deferred, type Deferred } from './deferred';

/** One run of a manual loader, which stays pending until the test settles it. */
export interface ManualCall<Value> extends Deferred<Value>, LoadContext {
  args: unknown[];
}

/** A loader whose answers the test gives, in any order. */
export interface ManualLoader<Value> {
  /** The function to hand to the cache, in any form. */
  load: (...args: unknown[]) => Promise<Value>;
  /** Every run so far, oldest first. */
  calls: ManualCall<Value>[];
  /** The run at `index` (from 0; negative counts from the end). Throws if there is none. */
  call: (index: number) => ManualCall<Value>;
}

/** Makes a loader that ignores its signal and answers only when told: `call(0).resolve('a')`. */
export function manualLoader<Value = string>(): ManualLoader<Value> {
  const calls: ManualCall<Value>[] = [];
  return {
    calls,
    load: (...args) => {
      const { key, signal } = loadContext();
      const call = { ...deferred<Value>(), args, key, signal };
      calls.push(call);
      return call.promise;
    },
    call: (index) => {
      const call = calls.at(index);
      if (!call)
        throw new Error(`No load at index ${index}: the loader ran ${calls.length} times.`);
      return call;
    },
  };
}

/** Makes a spy that resolves to `'v1'`, `'v2'` and so on, at once or after `delay` milliseconds. */
export function versionLoader(delay?: number): Mock<(...args: unknown[]) => Promise<string>> {
  let runs = 0;
  return vi.fn(() => {
    const version = `v${++runs}`;
    if (delay === undefined) return Promise.resolve(version);
    return new Promise<string>((resolve) => setTimeout(resolve, delay, version));
  });
}

/** Makes a spy that always rejects with `error`, at once or after `delay` milliseconds. */
export function failingLoader(
  error: unknown,
  delay?: number,
): Mock<(...args: unknown[]) => Promise<string>> {
  return vi.fn(async () => {
    if (delay !== undefined) await new Promise((resolve) => setTimeout(resolve, delay));
    throw error;
  });
}
