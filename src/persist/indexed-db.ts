import { createStore, entries, promisifyRequest, type UseStore } from 'idb-keyval';
import { withSyncNotes } from './sync-notes';
import type { PersistStorage } from './types';

/** A text to store, or `undefined` to delete the id's. */
type Change = readonly [id: string, text: string | undefined];

/** Opens a database on first use, and lets go of it when another connection wants to delete it. */
function connect(databaseName: string): UseStore {
  let connection: UseStore | undefined;
  return (mode, use) =>
    (connection ??= createStore(databaseName, 'records'))(mode, (store) => {
      const { db } = store.transaction;
      db.onversionchange = () => {
        db.close();
        connection = undefined;
      };
      const result = use(store);
      // A page that is closing will not be there for the round trip that an automatic commit needs,
      // and a read that is left open would hold up its last writes.
      store.transaction.commit?.();
      return result;
    });
}

/**
 * Keeps records in an IndexedDB database of their own, which is opened on first use. It is the
 * default storage of `persist`; call it yourself to wrap it or to name the database.
 */
export function indexedDbStorage(databaseName: string = 'react-keyed-cache'): PersistStorage {
  const withStore = connect(databaseName);
  let batch: { changes: Change[]; committed: Promise<unknown> } | undefined;
  const latest = new Map<string, Change>();
  let retries: Promise<unknown> = Promise.resolve();

  function commit(changes: readonly Change[]): Promise<unknown> {
    return withStore('readwrite', (store) => {
      for (const [id, text] of changes) {
        if (text === undefined) store.delete(id);
        else store.put(text, id);
      }
      return promisifyRequest(store.transaction);
    });
  }

  /** One at a time: Chromium also refuses a small write that waits behind one over the quota. */
  function retryAlone(change: Change, error: unknown): Promise<unknown> {
    const retry = retries.then(() =>
      // Trying it after a later change, such as the delete of a logout, would undo that.
      latest.get(change[0]) === change ? commit([change]) : Promise.reject(error),
    );
    retries = retry.catch(() => {});
    return retry;
  }

  /** Changes made in one tick share a transaction. */
  async function enqueue(change: Change): Promise<void> {
    const [id] = change;
    const { changes, committed } = (batch ??= {
      changes: [],
      committed: Promise.resolve().then(() => {
        const { changes } = batch!;
        batch = undefined;
        return commit(changes);
      }),
    });
    changes.push(change);
    latest.set(id, change);
    try {
      await committed;
    } catch (error) {
      // One text that is over the quota aborts the whole transaction.
      await retryAlone(change, error);
    } finally {
      if (latest.get(id) === change) latest.delete(id);
    }
  }

  const database: PersistStorage = {
    entries: () => entries<string, string>(withStore),
    set: (id, text) => enqueue([id, text]),
    delete: (id) => enqueue([id, undefined]),
  };
  return withSyncNotes(database, databaseName);
}
