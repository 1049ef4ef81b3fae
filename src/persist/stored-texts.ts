import type { KeyParts } from '../core';
import { isThenable } from '../data/deferred';
import type { Reporter } from '../storage/reporter';
import type { PersistStorage } from '../storage/types';

/** Hears that a write has landed. `isLatest` is false if a later one was sent for the same id. */
type OnWritten = (id: string, isLatest: boolean) => void;

/** What a reading of the whole storage has found. */
export interface Reading {
  /** The texts that differ from those known: at first all, and later what other tabs wrote. */
  changed: Array<readonly [id: string, text: string]>;
  /** Whether the storage is sure to have no text under an id. */
  isMissing(id: string): boolean;
}

/** Makes all calls to a storage, and remembers what it holds. */
export class StoredTexts {
  /** What the storage held, by id, when it was last read or written. */
  readonly known = new Map<string, string>();
  /** For each id with writes under way: how many, and the text of the latest. */
  readonly #writing = new Map<string, { count: number; text: string | undefined }>();
  /** While the storage is being read: the ids for which its answer may be out of date. */
  #writtenDuringRead: Set<string> | undefined;
  readonly #storage: PersistStorage;
  readonly #reporter: Reporter;
  readonly #onWritten: OnWritten;

  constructor(storage: PersistStorage, reporter: Reporter, onWritten: OnWritten) {
    this.#storage = storage;
    this.#reporter = reporter;
    this.#onWritten = onWritten;
  }

  /** Whether the storage has yet to answer a write, for this id or for any. */
  isWriting(id?: string): boolean {
    return id === undefined ? this.#writing.size > 0 : this.#writing.has(id);
  }

  /** Returns what the storage will hold for an id once the writes under way have landed. */
  latest(id: string): string | undefined {
    return this.#writing.has(id) ? this.#writing.get(id)!.text : this.known.get(id);
  }

  /**
   * Stores a text, or deletes the id's if it is `undefined`. Resolves with whether that worked, and
   * reports a failure under `key`. A sync storage has been written to when this returns.
   */
  async write(id: string, text: string | undefined, key?: KeyParts): Promise<boolean> {
    const writes = this.#writing.get(id) ?? { count: 0, text };
    this.#writing.set(id, writes);
    writes.count++;
    writes.text = text;
    this.#writtenDuringRead?.add(id);
    try {
      const answer = text === undefined ? this.#storage.delete(id) : this.#storage.set(id, text);
      if (isThenable(answer)) await answer;
      if (text === undefined) this.known.delete(id);
      else this.known.set(id, text);
      this.#onWritten(id, writes.text === text);
      return true;
    } catch (error) {
      this.#reporter.storageFailure(error, key);
      return false;
    } finally {
      if (!--writes.count) this.#writing.delete(id);
    }
  }

  /**
   * Reads the texts whose ids begin with `prefix`, and passes the result to `onRead`: at once if the
   * storage is sync, so that its values are there for the first render. One read runs at a time.
   */
  read(prefix: string, onRead: (reading: Reading) => void): Promise<void> | undefined {
    const unsure = (this.#writtenDuringRead = new Set(this.#writing.keys()));
    const fail = (error: unknown): undefined => void this.#reporter.storageFailure(error);
    const compare = (pairs: Iterable<readonly [string, string]>): undefined => {
      this.#writtenDuringRead = undefined;
      const found = new Map(
        [...pairs].filter(([id]) => typeof id === 'string' && id.startsWith(prefix)),
      );
      const isMissing = (id: string): boolean => !found.has(id) && !unsure.has(id);
      const isKnown = (id: string, text: string): boolean =>
        this.known.has(id) && this.known.get(id) === text;
      const changed = [...found].filter(([id, text]) => !unsure.has(id) && !isKnown(id, text));
      onRead({ changed, isMissing });
    };
    try {
      const answer = this.#storage.entries();
      return 'then' in answer ? Promise.resolve(answer).then(compare).catch(fail) : compare(answer);
    } catch (error) {
      return fail(error);
    }
  }
}
