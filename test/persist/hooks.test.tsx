import { render } from '@testing-library/react';
import { Suspense, type ReactNode } from 'react';
import { CacheProvider, useCache, useCachePages, type ReadOptions } from 'react-keyed-cache';
import type { Cache } from 'react-keyed-cache/core';
import { beforeEach, expect, it, vi } from 'vitest';
import { advance, fakeClock, MINUTE } from '../support/clock';
import { fakeEnvironment } from '../support/environment';
import { manualLoader, versionLoader } from '../support/loader';
import { click, elapse, step, visibleText } from '../support/screen';
import { afterReload, holdRead, memoryStorage, openApp, storageWith } from './support';

beforeEach(fakeClock);

function Reader({ load, ...options }: { load: () => Promise<string> } & ReadOptions<string>) {
  return useCache('a', load, options)[0];
}

function show(cache: Cache, children: ReactNode) {
  const Fallback = vi.fn(() => 'fallback');
  const { unmount } = render(
    <CacheProvider cache={cache}>
      <Suspense fallback={<Fallback />}>{children}</Suspense>
    </CacheProvider>,
  );
  return { Fallback, unmount };
}

it('suspends for the restore, and then loads nothing', async () => {
  const storage = await storageWith({ a: 'stored' });
  const answer = holdRead(storage);
  const load = versionLoader();
  show(openApp(storage).cache, <Reader load={load} />);
  await step();
  expect(visibleText()).toBe('fallback');
  await step(answer);
  expect(visibleText()).toBe('stored');
  expect(load).not.toHaveBeenCalled();
});

it('shows a stale or invalidated record through a failed reload, until the network is back', async () => {
  const storage = await storageWith({ a: 'stored' });
  const earlier = openApp(storage);
  await earlier.cache.invalidate();
  await earlier.flush();
  const environment = fakeEnvironment();
  const loader = manualLoader();
  const { cache } = openApp(storage, {}, { environment });
  const { Fallback } = show(cache, <Reader load={loader.load} />);

  await step(() => loader.call(0).reject(new Error('unreachable')));
  expect(visibleText()).toBe('stored');
  await step(environment.reconnect);
  await step(() => loader.call(1).resolve('fresh'));
  expect(visibleText()).toBe('fresh');
  expect(Fallback).not.toHaveBeenCalled();
});

it.each([
  ['fresh', Infinity, 'stored'],
  ['stale', MINUTE, 'v1'],
])('shows an evicted entry that is %s with no fallback', async (_, ttl, final) => {
  const { cache } = openApp(await storageWith({ a: 'stored' }));
  await advance(10 * MINUTE);
  const { Fallback } = show(cache, <Reader load={versionLoader(10)} ttl={ttl} />);
  expect(visibleText()).toBe('stored');
  await elapse(10);
  expect(visibleText()).toBe(final);
  expect(Fallback).not.toHaveBeenCalled();
});

it('does not show an evicted entry that is past staleFor', async () => {
  const { cache } = openApp(await storageWith({ a: 'stored' }));
  await advance(10 * MINUTE);
  show(cache, <Reader load={versionLoader(10)} ttl={MINUTE} staleFor={MINUTE} />);
  await step();
  expect(visibleText()).toBe('fallback');
  await elapse(10);
  expect(visibleText()).toBe('v1');
});

it.each(['remove', 'clear'] as const)('loads for a mounted reader after %s', async (call) => {
  const { cache } = openApp(await storageWith({ a: 'stored' }));
  show(cache, <Reader load={versionLoader()} />);
  await step(() => cache[call]('a'));
  await step();
  expect(visibleText()).toBe('v1');
});

it('stores neither a seed nor a private result', async () => {
  const Private = () => useCache(async () => ' private', [])[0];
  const storage = memoryStorage();
  const { cache, flush } = openApp(storage);
  show(cache, [<Reader key="a" load={versionLoader()} initialValue="seed" />, <Private key="b" />]);
  await step();
  await step();
  await flush();
  expect(visibleText()).toBe('seed private');
  expect(storage.texts.size).toBe(0);
});

it('stores a paged list as one record, and pages on from it after a reload', async () => {
  const loadPage = vi.fn(async ({ cursor }: { cursor: number }) => cursor);
  function List() {
    const [pages, { loadNext }] = useCachePages('list', loadPage, {
      first: 1,
      next: (page) => page + 1,
    });
    return <button onClick={loadNext}>pages {pages.join()}</button>;
  }
  const storage = memoryStorage();
  const first = openApp(storage);
  const { unmount } = show(first.cache, <List />);
  await step();
  await click(/pages/);
  await first.flush();
  unmount();

  const second = openApp(storage);
  show(second.cache, <List />);
  await click('pages 1,2');
  await second.flush();
  expect(afterReload(storage)).toEqual({ list: [1, 2, 3] });
  expect(loadPage).toHaveBeenCalledTimes(3);
});
