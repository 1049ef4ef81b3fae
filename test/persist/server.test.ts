// @vitest-environment node
import { createCache } from 'react-keyed-cache/core';
import { persist, webStorage } from 'react-keyed-cache/persist';
import { expect, it, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { afterReload, storageWith } from './support';

it('does nothing on a server: no wait, no timer, no report', async () => {
  fakeClock();
  const onError = vi.fn();
  const cache = createCache({ onError, gcTime: Infinity });
  const { ready, flush, stop } = persist({ include: [[]], cache });
  expect(await cache.fetch('a', () => 1)).toBe(1);
  expect(vi.getTimerCount()).toBe(0);
  await Promise.all([ready, flush()]);
  stop();
  expect(onError).not.toHaveBeenCalled();
});

it('does not ask for a web storage on a server', async () => {
  const getStorage = vi.fn(() => localStorage);
  const cache = createCache();
  const { flush, stop } = persist({ include: [[]], cache, storage: webStorage(getStorage) });
  cache.set('a', 1);
  await flush();
  stop();
  expect(getStorage).not.toHaveBeenCalled();
});

it('works in Node with a storage that it is given', async () => {
  expect(afterReload(await storageWith({ a: 1 }))).toEqual({ a: 1 });
});
