import { createStore, entries, promisifyRequest, type UseStore } from 'idb-keyval';
import { withLocalNotes } from './local-notes';
import type { PersistStorage } from './types';

/** A text to store, or `undefined` to delete the id's. */
type Change = readonly [id: string, text: string | undefined];

/**
 * Opens a database on first use, and again after its connection has ended. A browser may end one
 * with no event, as Safari does in a background tab, so the only sign is that a call fails.
 */
function connect(databaseName: string): UseStore {
  let current: { withStore: UseStore; database?: IDBDatabase } | undefined;

  return async (mode, work) => {
    const connection = (current ??= { withStore: createStore(databaseName, 'records') });
    const disconnect = (): void => {
      connection.database?.close();
      if (current === connection) current = undefined;
    };
    try {
      return await connection.withStore(mode, (store) => {
        connection.database = store.transaction.db;
        // Another connection wants to delete the database, and has to wait while this one is open.
        connection.database.onversionchange = disconnect;
        const result = work(store);
        // A page that is closing will not be there for the round trip that an automatic commit
        // needs, and a read that is left open would hold up its last writes.
        store.transaction.commit?.();
        return result;
      });
    } catch (error) {
      if ((error as Error | null)?.name !== 'QuotaExceededError') disconnect();
      throw error;
    }
  };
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
      // The connection may have ended, or one text over the quota has aborted the whole transaction.
      await retryAlone(change, error);
    } finally {
      if (latest.get(id) === change) latest.delete(id);
    }
  }

  const readAll = (): Promise<Array<[string, string]>> => entries<string, string>(withStore);
  const database: PersistStorage = {
    // The second try has a new connection.
    entries: () => readAll().catch(readAll),
    set: (id, text) => enqueue([id, text]),
    delete: (id) => enqueue([id, undefined]),
  };
  return withLocalNotes(database, databaseName);
}
