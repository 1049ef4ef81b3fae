import { waitAtMost } from '../storage/timeout';
import { retireNotes, writeNote } from './notes';
import type { Persister } from './persister';
import { scan } from './scan';
import { save, saveQueued } from './write';

/** How long loads wait for the restore. */
const RESTORE_WAIT = 2000;

/** How long changes are gathered before they are written. */
const BATCH_DELAY = 200;

/** Returns a function that runs a task after a delay. Calls during the delay add nothing. */
function delayed(task: () => unknown, delay: number): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      task();
    }, delay);
  };
}

/** Decides when the storage is read and written. */
export class Scheduler {
  /** What loads wait for, until the first scan ends or takes too long. */
  restoring: Promise<void> | undefined;
  /** Set by `stop()`. The last writes go on, but nothing is put into the store any more. */
  isStopped = false;
  /** The scan that has yet to answer. It resolves early if that takes too long. */
  #scanning: Promise<void> | undefined;
  /** Each resolves when some writes have been answered or have timed out. */
  readonly #writes = new Set<Promise<void>>();
  readonly #persister: Persister;
  readonly #runBatchSoon = delayed(() => this.#runBatch(), BATCH_DELAY);
  readonly #writeNoteSoon = delayed(() => {
    if (!this.#persister.isRestored) this.#track(writeNote(this.#persister));
  }, 0);

  constructor(persister: Persister) {
    this.#persister = persister;
  }

  /** Begins the restore. A sync storage is restored when this returns. */
  restore(): void {
    const scanning = this.#scan();
    if (!scanning) return;
    this.restoring = waitAtMost(this.#persister.reporter, scanning, RESTORE_WAIT).then(() => {
      this.restoring = undefined;
    });
  }

  /** Starts the wait for the next batch, unless it is running. */
  schedule(): void {
    this.#runBatchSoon();
    // A batch waits for the restore, which may outlast the page. The note does not wait for the page
    // to hide, since that is too late for a storage that encrypts.
    if (!this.#persister.isRestored) this.#writeNoteSoon();
  }

  /** Resolves once the storage has answered for every change so far, or has timed out. */
  async flush(): Promise<void> {
    const persister = this.#persister;
    const { catalog } = persister;
    for (const id of catalog.idsThatAre('failed')) catalog.enqueue(id);
    // A scan that is under way began too early to vouch for the latest commands.
    if (this.#scanning) await this.#scanning;
    await this.#runBatch();
    await Promise.all(this.#writes);
    // A write that landed on top of a later one has queued its id again.
    if (catalog.idsThatAre('queued').length) this.#track(saveQueued(persister));
    // What the storage has refused to do is left to the next page.
    if (catalog.idsThatAre('failed').length || !persister.isRestored) {
      this.#track(writeNote(persister));
    }
    await Promise.all(this.#writes);
  }

  /** Starts the writes without waiting for anything, for when the page may be about to go. */
  flushNow({ withNote }: { withNote: boolean }): void {
    this.#track(saveQueued(this.#persister));
    if (withNote) this.#track(writeNote(this.#persister));
    // A scan must not get ahead of these writes, which might then never get their turn.
    void Promise.all(this.#writes).then(() => this.flush());
  }

  async #runBatch(): Promise<void> {
    if (this.restoring) await this.restoring;
    // Scanning first keeps the mark on an old record from replacing another tab's newer one.
    if (this.#persister.commands.unscanned.length) await this.#scan();
    this.#track(saveQueued(this.#persister));
  }

  #scan(): Promise<void> | undefined {
    if (this.#scanning) return this.#scanning;
    const { attachment, commands, notes, reporter } = this.#persister;
    const work = scan(this.#persister, (restored) => {
      // Commands that came meanwhile need another scan, and notes are deleted after a batch.
      if (commands.unscanned.length || notes.size) this.schedule();
      if (restored.length && !this.isStopped) attachment.restore(restored);
    });
    if (!work) return;
    const ended = work.then(() => (this.#scanning = undefined));
    return (this.#scanning = waitAtMost(reporter, ended));
  }

  /** Has `flush` wait for some writes, and then for the deletes that had to wait for them. */
  #track(writes: Promise<unknown>): void {
    const persister = this.#persister;
    const { catalog, reporter, texts } = persister;
    const tidy = async (): Promise<void> => {
      await Promise.all(catalog.prune(texts.known).map((id) => save(persister, id)));
      await retireNotes(persister);
    };
    const done = waitAtMost(reporter, writes).then(() => waitAtMost(reporter, tidy()));
    this.#writes.add(done);
    void done.then(() => this.#writes.delete(done));
  }
}
