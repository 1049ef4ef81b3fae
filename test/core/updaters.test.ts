import { cache } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { watch } from '../support/counter';
import { versionLoader } from '../support/loader';

beforeEach(fakeClock);

describe('an updater during a first load', () => {
  it.each([[['m3']], [['m3', 'm4']]])("ends with the server's value: %j", async (arrivals) => {
    const history = ['m1', 'm2'];
    const load = () => new Promise((resolve) => setTimeout(() => resolve([...history]), 100));
    const shown = watch('chat');
    void cache.prefetch('chat', load);
    for (const message of arrivals) {
      await advance(10);
      history.push(message);
      cache.set<string[]>('chat', (old = []) => [...old, message]);
    }
    await advance(1000);
    expect(shown.at(-1)).toEqual(history);
  });

  it('does not leave its partial value fresh for a later fetch', async () => {
    const load = versionLoader(100);
    void cache.prefetch('chat', load);
    cache.set<string>('chat', (old = '') => `${old}partial`);
    await advance(1000);
    const later = cache.fetch('chat', load);
    await advance(1000);
    expect(await later).toMatch(/^v/);
  });
});

describe('an updater that returns undefined for an entry with no value', () => {
  const copy = (old) => old && { ...old };

  it('writes nothing, so the next read loads', async () => {
    const listener = vi.fn();
    const stop = cache.subscribe(listener);
    cache.set('user', copy);
    stop();
    expect(cache.entries()).toEqual([]);
    expect(listener).not.toHaveBeenCalled();
    expect(await cache.fetch('user', versionLoader())).toBe('v1');
  });

  it('leaves a first load alone', async () => {
    const load = versionLoader(100);
    const first = cache.fetch('user', load);
    cache.set('user', copy);
    await advance(1000);
    expect([await first, load.mock.calls.length]).toEqual(['v1', 1]);
  });
});

it('a plain undefined is still a value', async () => {
  cache.set('user', undefined);
  expect(await cache.fetch('user', versionLoader())).toBeUndefined();
});
