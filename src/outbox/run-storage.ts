import type { Reporter } from '../storage/reporter';
import { waitAtMost } from '../storage/timeout';
import type { PersistStorage } from '../storage/types';

/** Makes all calls to the storage, for one owner's records. A failure is reported, and nothing rejects. */
export class RunStorage {
  /** For each run with writes under way, the last of them. */
  readonly #writes = new Map<string, Promise<boolean>>();
  /** A call has timed out, and none has been answered since. */
  #isSilent = false;
  readonly #storage: PersistStorage;
  readonly #prefix: string;
  readonly #reporter: Reporter;

  constructor(storage: PersistStorage, prefix: string, reporter: Reporter) {
    this.#storage = storage;
    this.#prefix = prefix;
    this.#reporter = reporter;
  }

  /** Resolves with the texts by their run's id, or with `undefined` if the storage fails. */
  async read(): Promise<Map<string, string> | undefined> {
    try {
      const texts = new Map<string, string>();
      for (const [id, text] of await this.#storage.entries()) {
        if (String(id).startsWith(this.#prefix)) texts.set(id.slice(this.#prefix.length), text);
      }
      return texts;
    } catch (error) {
      this.#reporter.storageFailure(error);
    }
  }

  /** Stores a run's text, or without one deletes it, after its earlier writes. Resolves with whether that worked. */
  write(id: string, text?: string): Promise<boolean> {
    const send = async (): Promise<boolean> => {
      try {
        const storageId = this.#prefix + id;
        await (text === undefined
          ? this.#storage.delete(storageId)
          : this.#storage.set(storageId, text));
        return true;
      } catch (error) {
        this.#reporter.storageFailure(error);
        return false;
      }
    };
    const write = this.#writes.get(id)?.then(send) ?? send();
    this.#writes.set(id, write);
    void write.then(() => this.#writes.get(id) === write && this.#writes.delete(id));
    return write;
  }

  /** Whether the storage has yet to answer a write for a run. */
  isWriting(id: string): boolean {
    return this.#writes.has(id);
  }

  /** Waits for some work of the storage, but not for long, and not at all once it has stopped answering. */
  async wait(work: Promise<unknown>): Promise<void> {
    let isAnswered = false;
    const answered = work.then(() => {
      isAnswered = true;
      this.#isSilent = false;
    });
    if (this.#isSilent) return;
    await waitAtMost(this.#reporter, answered);
    this.#isSilent ||= !isAnswered;
  }
}
