import { cache, cached, derived } from 'react-keyed-cache/core';
import { onTestFinished, vi } from 'vitest';

export const sleep = (delay) => new Promise((resolve) => setTimeout(resolve, delay));

/** A number on a server that takes 10 ms to answer, with what it held when it was asked. */
export function serverNumber(name, options?) {
  const server = { value: 1 as number | Error };
  const load = vi.fn(async () => {
    const { value } = server;
    await sleep(10);
    if (value instanceof Error) throw value;
    return value;
  });
  return Object.assign(cached(name, load, options), { server, load });
}

/** A derived value that is a multiple of another, with a spy on its function. */
export function times(name, input, factor, options?) {
  const run = vi.fn(async (read) => (await read(input)) * factor);
  return Object.assign(derived(name, run, options), { run });
}

/** Watches a function's value until the test ends, loads it, and collects what the watcher hears. */
export function follow(fn, ...args) {
  const seen: unknown[] = [];
  const stop = cache.watch(fn.key(...args), (value) => seen.push(value));
  onTestFinished(stop);
  fn(...args).catch(() => {});
  return { seen, stop };
}

export const infoOf = (fn, ...args) => cache.entries({ key: fn.key(...args), exact: true })[0];
