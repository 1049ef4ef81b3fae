import { createCache, loadContext, type Cache } from 'react-keyed-cache';
import { groupOf, isShared, keyOf, Model, type Value } from './model';
import { Page } from './page';
import type { Setup } from './scenario';

/** Shorter than the wait between two rounds of going quiet. */
const RETRY_DELAY = 200;

/** One scenario's store, page and model. */
export class World {
  model = new Model();
  cache: Cache;
  page: Page;
  /** For each `watch` call, what its listener last heard. */
  watches = new Map<number, { heard: unknown; stop: () => void }>();
  /** Promises that the cache has returned and not yet settled. */
  unsettled = new Set<{ name: string }>();
  /** Broken rules. They are collected, since a throw inside React or the cache would be caught. */
  violations: string[] = [];

  constructor(readonly setup: Setup) {
    const { ttl, staleFor, gcTime, maxEntries, retry } = setup;
    this.cache = createCache({
      ...{ ttl, staleFor, gcTime, maxEntries, retry, retryDelay: RETRY_DELAY },
      // Derived from the value, so that a first load's tag is unknown until it lands.
      tags: (value) => [`group ${groupOf((value as Value).id)}`],
    });
    this.cache.subscribe(({ type, key }) => {
      if (type !== 'evict' || !key) return;
      const item = this.model.item(key.at(-1) as number);
      item.wasEvicted = true;
      // A hidden reader shows its old content when it is revealed, however much has happened since.
      if (this.page.contents.some(({ isHidden }) => isHidden))
        item.oldestAllowed = item.removedBelow;
    });
    this.page = new Page(this.cache, setup, this.load, (id) => this.model.item(id).interruptions++);
  }

  require(holds: unknown, rule: string, evidence?: unknown): void {
    if (!holds) this.violations.push(`${rule}: ${JSON.stringify(evidence)}`);
  }

  load = (id: number): Promise<Value> => {
    if (isShared(id) && this.setup.ttl === Infinity) {
      const held = this.confirmed(id);
      const { wanted, wasEvicted } = this.model.item(id);
      const isFresh = held && held.version >= wanted && !wasEvicted;
      this.require(!isFresh, 'A fresh value is not loaded again', held);
    }
    return this.model.request(id, loadContext().signal);
  };

  /** The value without optimistic changes. Unlike `get`, this is not a use of the entry. */
  confirmed(id: number): Value | undefined {
    return this.cache.entries(keyOf(id))[0]?.value as Value | undefined;
  }

  /** Follows a promise, which may reject only with a real failure or an abort. */
  track<Result>(name: string, promise: Promise<Result>, onValue?: (value: Result) => void): void {
    const call = { name };
    this.unsettled.add(call);
    void promise
      .then(onValue, (error: Error) => {
        const mayReject = name === 'fetch' || name === 'mutate';
        const isExpected = error.name === 'AbortError' || this.model.failures.has(error);
        this.require(mayReject && isExpected, `${name} has no reason to reject`, error.message);
      })
      .then(() => this.unsettled.delete(call));
  }
}
