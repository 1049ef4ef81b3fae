import { keyId, type KeyParts } from '../core';
import type { DatedCommand } from './note-format';
import { encodeRecord, type StoredRecord } from './record-format';
import type { Settings } from './settings';

/** A difference between the catalog and the storage, for one id. */
export interface Unsaved {
  /** `queued` waits for the next batch, and `failed` for the next `flush`. */
  status: 'queued' | 'sent' | 'failed';
  /** The entry's key, to report a failure under. */
  key?: KeyParts;
  /** The record was invalidated or deleted, so its old text must not outlive a failed write. */
  isRevoked?: boolean;
  /** The entry has a new value. Should that never be written, this command outdates the old one. */
  ifLost?: DatedCommand;
}

/** What the storage should hold, and what of that has yet to be written. All is by record id. */
export class Catalog {
  /** Least recently written first. */
  readonly records = new Map<string, StoredRecord>();
  readonly unsaved = new Map<string, Unsaved>();
  /** These hold texts of a newer format, which are not ours to change. */
  readonly reserved = new Set<string>();
  readonly #settings: Settings;
  readonly #onQueued: () => void;

  constructor(settings: Settings, onQueued: () => void) {
    this.#settings = settings;
    this.#onQueued = onQueued;
  }

  /** Returns the id of a key's record. */
  idOf(key: KeyParts): string {
    return this.#settings.prefix + keyId(key);
  }

  /** Whether a record is past `maxAge`. */
  isExpired(record: StoredRecord): boolean {
    return Date.now() - record.updatedAt >= this.#settings.maxAge;
  }

  /** Returns the ids whose changes have this status. */
  idsThatAre(status: Unsaved['status']): string[] {
    return [...this.unsaved].filter(([, change]) => change.status === status).map(([id]) => id);
  }

  /** Has the next batch write the id's record, or delete its text if it has none. */
  enqueue(id: string, details?: Pick<Unsaved, 'isRevoked' | 'ifLost'>): void {
    const earlier = this.unsaved.get(id);
    const key = this.records.get(id)?.key ?? earlier?.key;
    this.unsaved.set(id, { ...earlier, ...details, key, status: 'queued' });
    this.#onQueued();
  }

  /** Follows a write that the storage has taken. */
  confirm(id: string, isLatest: boolean): void {
    // A storage need not keep order: this write may have landed on top of a later one.
    if (!isLatest) this.enqueue(id);
    else if (this.unsaved.get(id)?.status === 'sent') this.unsaved.delete(id);
  }

  /** Files a record as the most recently written. */
  put(id: string, record: StoredRecord): void {
    this.records.delete(id);
    this.records.set(id, record);
  }

  /** Marks a record, so that its value is still shown but its next reader reloads it. */
  invalidate(id: string): void {
    const record = this.records.get(id);
    if (!record || record.isInvalidated) return;
    record.isInvalidated = true;
    this.enqueue(id, { isRevoked: true });
  }

  /** Deletes a record, or whatever else the storage has under the id. */
  drop(id: string): void {
    this.enqueue(id, { isRevoked: true });
    this.records.delete(id);
  }

  /** Forgets an id, and leaves the storage as it is. */
  forget(id: string): void {
    this.records.delete(id);
    this.unsaved.delete(id);
  }

  /**
   * Drops the expired records, and the least recently written past the limits. Returns their ids.
   * Records that are in `stored` and those that are not are counted apart, so a new record takes an
   * old one's place only once it is written, and a write that fails costs no other record.
   */
  prune(stored: ReadonlyMap<string, string>): string[] {
    const { maxRecords, maxSize, version } = this.#settings;
    const totals = { stored: { count: 0, size: 0 }, new: { count: 0, size: 0 } };
    const dropped: string[] = [];
    for (const [id, record] of [...this.records].reverse()) {
      // A new record counts once it has been serialized, which may yet fail.
      const text = stored.get(id) ?? (record.body && encodeRecord(record, version));
      const total = stored.has(id) ? totals.stored : totals.new;
      if (this.isExpired(record)) {
        dropped.push(id);
      } else if (text) {
        total.count++;
        total.size += text.length;
        if (total.count > maxRecords || total.size > maxSize) dropped.push(id);
      }
    }
    for (const id of dropped) this.drop(id);
    return dropped;
  }
}
