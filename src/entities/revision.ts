// Brings the copies in one value in line with the newest writes of their records.

import type { Entry } from '../store/state';
import { Editor, isContainer, readPath } from './editor';
import { indexValue } from './places';
import { earlierCopy } from './references';
import type { Fields, Holder, Indexed, Place, RecordState, Records, Stamp } from './state';
import { addWrite, isEqual, namesFor, newestFor } from './writes';

/** Records nested deeper than this in one another are taken for a record that contains itself. */
const MAX_NESTING = 50;

/** What has happened to a record, which its holders have yet to follow. */
export interface Change {
  names: Set<string>;
  /** Copies that lack these fields get them. */
  isPatch?: boolean;
  isRemoval?: boolean;
}

/** The work that follows from one write. */
export interface Update {
  records: Records;
  /** No write of this update is older. */
  startedAt: Stamp;
  changes: Map<RecordState, Change>;
  /** The entries that only a reload can put right. */
  stale: Set<Entry>;
}

/** Notes that some fields of a record have changed. */
export function noteChange({ changes }: Update, record: RecordState, names: string[]): void {
  if (!names.length) return;
  const change = changes.get(record) ?? { names: new Set() };
  for (const name of names) change.names.add(name);
  changes.set(record, change);
}

/** A series of changes to the copies in one holder's value. */
export class Revision {
  /** Whether objects have come or gone, so that the value had to be indexed again. */
  isReshaped = false;
  readonly #update: Update;
  readonly #holder: Holder;
  readonly #start: Indexed;
  #editor: Editor;
  /** The objects that changed fields have brought. They may hold records, which `finish` sees to. */
  #brought = new Map<object, Stamp>();
  #needsIndex = false;

  constructor(update: Update, holder: Holder, start: Indexed) {
    this.#update = update;
    this.#holder = holder;
    this.#start = start;
    this.#editor = new Editor(start.value);
  }

  /** Applies a change to a copy that was up to date before it. */
  follow(place: Place, { names, isPatch, isRemoval }: Change): void {
    const copy = this.#read(place);
    if (!copy) return;
    if (isRemoval) return this.#remove(place);
    const wanted = [...names].filter((name) => isPatch || Object.hasOwn(copy, name));
    this.#merge(place, copy, wanted);
  }

  /** Applies all that has happened to a record since the request for this copy began. */
  catchUp(place: Place, at: Stamp): void {
    const copy = this.#read(place);
    if (!copy) return;
    if (place.record.removedAt > at) this.#remove(place);
    else this.#merge(place, copy, namesFor(place.record, copy, at));
  }

  /** Sees to the records that came inside changed fields, and returns the result. */
  finish(): Indexed {
    let indexed = { ...this.#start, value: this.#editor.finish() };
    for (let depth = 0; this.#needsIndex; depth++) {
      const brought = this.#brought;
      indexed = indexValue(this.#update.records, this.#holder, indexed.value, { brought });
      this.isReshaped = true;
      if (depth === MAX_NESTING) break;
      this.#editor = new Editor(indexed.value);
      this.#brought = new Map();
      this.#needsIndex = false;
      for (const place of indexed.places) {
        if (place.broughtAt !== undefined) this.#takeNested(place, place.broughtAt);
      }
      indexed.value = this.#editor.finish();
    }
    return indexed;
  }

  #read({ path }: Place): Fields | undefined {
    return readPath(this.#editor.value, path, this.#brought);
  }

  #remove({ path, isListed }: Place): void {
    if (!isListed) return void this.#update.stale.add(this.#holder.entry);
    this.#editor.remove(path);
    this.#needsIndex = true;
  }

  #merge({ path, record }: Place, copy: Fields, names: string[]): void {
    let next = copy;
    for (const name of names) {
      const write = newestFor(record, name);
      if (!write) continue;
      const value = write.fields[name];
      if (Object.hasOwn(next, name) && isEqual(next[name], value)) continue;
      if (isContainer(value)) this.#brought.set(value, write.at);
      this.#needsIndex ||= isContainer(value) || isContainer(next[name]);
      next = { ...next, [name]: value };
    }
    if (next !== copy) this.#editor.set(path, next);
  }

  /**
   * A task from a list brings `owner: { id, name }` to a detail whose owner has an email too. That
   * is news of the owner, and the detail's copy keeps the fields that it had.
   */
  #takeNested(place: Place, at: Stamp): void {
    const copy = this.#read(place);
    if (!copy) return;
    const writtenAt = this.#update.records.dated.has(copy) ? 0 : at;
    noteChange(this.#update, place.record, addWrite(place.record, copy, writtenAt, 'copy', false));
    const earlier = earlierCopy(this.#start, place);
    if (earlier) {
      const fields = Object.entries(earlier).map(([name, value]) => {
        if (Object.hasOwn(copy, name)) return [name, copy[name]];
        if (isContainer(value)) {
          this.#brought.set(value, 0);
          this.#needsIndex = true;
        }
        return [name, value];
      });
      this.#needsIndex ||= Object.keys(copy).some((name) => !Object.hasOwn(earlier, name));
      this.#editor.set(place.path, Object.fromEntries(fields));
    }
    this.catchUp(place, at);
  }
}
