import { cache, type Key } from 'react-keyed-cache';
import { expect, it } from 'vitest';
import { advance, fakeClock } from '../../support/clock';
import { watch } from '../../support/counter';
import { versionLoader } from '../../support/loader';
import { orderPlaced, store } from '../code/redux';
import { useUploads } from '../code/zustand';

/** Loads and watches some keys. The result lets reloads finish and gives the keys' values. */
async function show(...keys: Key[]) {
  fakeClock();
  await Promise.all(keys.map((key) => cache.fetch(key, versionLoader())));
  keys.forEach((key) => watch(key));
  return () => advance().then(() => keys.map((key) => cache.get(key)));
}

it('a Redux action reloads the entries that it names', async () => {
  const values = await show(['orders', 1], ['orders', 2]);
  store.dispatch({ type: 'other' });
  expect(await values()).toEqual(['v1', 'v1']);
  store.dispatch(orderPlaced({ customerId: 2 }));
  expect(await values()).toEqual(['v1', 'v2']);
});

it('one field of a zustand store reloads an entry, and the others do not', async () => {
  const values = await show('files');
  useUploads.setState({ progress: 50 });
  expect(await values()).toEqual(['v1']);
  useUploads.setState({ finished: 1 });
  expect(await values()).toEqual(['v2']);
});
