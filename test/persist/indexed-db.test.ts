import { IDBDatabase, IDBFactory } from 'fake-indexeddb';
import { indexedDbStorage } from 'react-keyed-cache/persist';
import { afterEach, beforeEach, expect, it, vi, type MockInstance } from 'vitest';
import { openApp } from './support';

let transaction: MockInstance<IDBDatabase['transaction']>;
beforeEach(() => {
  vi.stubGlobal('indexedDB', new IDBFactory());
  transaction = vi.spyOn(IDBDatabase.prototype, 'transaction');
});
afterEach(() => {
  vi.unstubAllGlobals();
  transaction.mockRestore();
});

/** Ends every connection with no event, as a browser may. */
const loseConnection = () =>
  transaction.mock.contexts.forEach((database) => (database as IDBDatabase).close());

async function nextVisit() {
  const { cache, flush } = openApp(indexedDbStorage());
  await flush();
  return cache.entries().map(({ value, isInvalidated }) => ({ value, isInvalidated }));
}

it('writes again each time that its connection has ended', async () => {
  const { cache, flush, onError } = openApp(indexedDbStorage());
  for (const value of ['old', 'new', 'newest']) {
    cache.set('a', value);
    await flush();
    loseConnection();
  }
  expect(await nextVisit()).toEqual([{ value: 'newest', isInvalidated: false }]);
  expect(onError).not.toHaveBeenCalled();
});

it('reads and deletes after its connection has ended', async () => {
  const storage = indexedDbStorage();
  await storage.set('a', 'text');
  loseConnection();
  expect(await storage.entries()).toEqual([['a', 'text']]);
  loseConnection();
  await storage.delete('a');
  expect(await storage.entries()).toEqual([]);
});
