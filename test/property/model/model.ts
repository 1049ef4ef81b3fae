import { deferred, type Deferred } from '../../support/deferred';
import { ALL_ITEMS, SHARED_ITEMS } from './scenario';

/** What the server sends. Every change raises the version, so a stale value gives itself away. */
export interface Value {
  id: number;
  version: number;
  writes: number[];
}

/** One record on the server, with what the cache has been told about it. */
export interface Item extends Value {
  /** The version that readers must reach. */
  wanted: number;
  /** No reader may show a version below this: a newer one has been seen, or this one was removed. */
  oldestAllowed: number;
  /** Versions below this one were removed, and not even a hidden reader may bring them back. */
  removedBelow: number;
  /** Its last load failed or was cancelled, so it may stay stale until the next trigger. */
  isExcused: boolean;
  /** Counts the events that may end a reload early. */
  interruptions: number;
  /** When the cache last got a value for it. */
  arrivedAt: number;
  /** Evicted since then. A hidden reader that is shown again brings its value back, to be reloaded. */
  wasEvicted: boolean;
}

/** A read in flight. It carries the value from when it began, which is the stalest it could bring. */
export interface Request extends Deferred<Value> {
  value: Value;
  signal: AbortSignal;
}

/** A mutation that appends its number to an item's `writes`. */
export interface Write extends Deferred<void> {
  number: number;
  item: Item;
  state: 'sent' | 'applied' | 'accepted' | 'refused';
  /** False once `remove` or `clear` has dropped its optimistic change. */
  isLayered: boolean;
  isCleared: boolean;
}

export const groupOf = (id: number) => id >> 1;
export const keyOf = (id: number) => ['item', groupOf(id), id];
export const isShared = (id: number) => id < SHARED_ITEMS;
export const valueOf = ({ id, version, writes }: Value): Value => ({ id, version, writes });

/** The server, and what follows from the steps so far. It knows nothing of how the cache works. */
export class Model {
  items: Item[] = Array.from({ length: ALL_ITEMS }, (_, id) => ({
    id,
    version: 1,
    writes: [],
    wanted: 1,
    oldestAllowed: 1,
    removedBelow: 1,
    isExcused: false,
    interruptions: 0,
    arrivedAt: 0,
    wasEvicted: false,
  }));
  requests: Request[] = [];
  writes: Write[] = [];
  /** The failures that a reader or a caller may get: those of requests that were still wanted. */
  failures = new Set<unknown>();

  item(id: number): Item {
    return this.items[id]!;
  }

  liveRequests(id: number): Request[] {
    return this.requests.filter(({ value, signal }) => value.id === id && !signal.aborted);
  }

  openWrites(item?: Item): Write[] {
    return this.writes.filter(
      (write) =>
        (write.state === 'sent' || write.state === 'applied') && (!item || write.item === item),
    );
  }

  /** Changes an item on the server. The caller tells the cache. */
  change(item: Item): void {
    item.wanted = ++item.version;
    item.isExcused = false;
  }

  /** Changes an item on the server. The caller removes it from the cache. */
  drop(item: Item): void {
    this.change(item);
    item.oldestAllowed = item.removedBelow = item.version;
    item.interruptions++;
    for (const write of this.writes) if (write.item === item) write.isLayered = false;
  }

  noteArrival(item: Item): void {
    item.arrivedAt = Date.now();
    item.wasEvicted = false;
  }

  excuse(item: Item): void {
    item.isExcused = true;
    item.interruptions++;
  }

  request(id: number, signal: AbortSignal): Promise<Value> {
    const request = { ...deferred<Value>(), value: valueOf(this.item(id)), signal };
    this.requests.push(request);
    return request.promise;
  }

  /** Ends a request, whether or not it was aborted: a function is free to ignore its signal. */
  respond(request: Request, outcome: 'answer' | 'fail'): void {
    const { value, signal } = request;
    const item = this.item(value.id);
    this.requests.splice(this.requests.indexOf(request), 1);
    if (outcome === 'answer') {
      if (!signal.aborted) this.noteArrival(item);
      return request.resolve(value);
    }
    const error = new Error(`${signal.aborted ? 'An aborted' : 'A'} load of ${item.id} failed`);
    if (!signal.aborted) {
      this.failures.add(error);
      item.interruptions++;
      if (value.version >= item.wanted) item.isExcused = true;
    }
    request.reject(error);
  }

  send(item: Item): Write {
    const number = this.writes.length;
    const write: Write = {
      ...deferred(),
      number,
      item,
      state: 'sent',
      isLayered: true,
      isCleared: false,
    };
    this.writes.push(write);
    return write;
  }

  /** The server makes the change, and has yet to say so. After a logout it makes none. */
  apply(write: Write): void {
    if (write.state !== 'sent' || write.isCleared) return;
    write.state = 'applied';
    write.item.writes = [...write.item.writes, write.number];
    write.item.version++;
  }

  /** Answers a write. One that has been applied can only succeed. */
  conclude(write: Write, outcome: 'accepted' | 'refused'): void {
    if (outcome === 'accepted') this.apply(write);
    write.state = write.state === 'applied' ? 'accepted' : outcome;
    if (!write.isCleared) this.change(write.item);
    if (write.state === 'accepted') return write.resolve();
    const error = new Error(`Write ${write.number} was refused`);
    this.failures.add(error);
    write.reject(error);
  }
}
