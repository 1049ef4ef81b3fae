import { recallValue } from '../cache/access';
import { isThenable, noop } from '../data/deferred';
import { ensureEntry } from '../store/entry';
import { findEntries, parseFilter } from '../store/filters';
import { NOTHING, type Entry, type ParsedFilter, type Store } from '../store/state';
import type { Filter, Key, KeyParts } from '../store/types';
import { addLayer, removeLayers, type Layer } from './layers';
import { changeRecord, type RecordChange } from './record-changes';
import type { Draft } from './types';

function tooLate(): TypeError {
  return new TypeError(
    'A draft works only while "optimistic" runs' +
      (process.env.NODE_ENV !== 'production' ? ', so that function cannot be async.' : ''),
  );
}

/** One call of `draft.set`, which has an entry, or of `draft.update`, which has a filter. */
export interface Edit {
  target: Entry | ParsedFilter;
  update: (old: unknown, entry: Entry) => unknown;
}

/** What a mutation's drafts have asked for, and the layers that show it. */
export interface Changes {
  edits: Edit[];
  layers: Layer[];
  records: RecordChange[];
  /** The phase of a new layer. */
  phase: 'waiting' | 'pending';
  onThrow: Layer['onThrow'];
}

/** Shows an edit on one entry. */
export function layEdit(changes: Changes, { update }: Edit, entry: Entry): void {
  const { layers, phase, onThrow } = changes;
  const layer: Layer = { entry, update: (old) => update(old, entry), phase, onThrow };
  layers.push(layer);
  addLayer(layer);
}

/** Takes back the changes of some mutations, and no others. */
export function rollBack(all: readonly Changes[]): void {
  removeLayers(all.flatMap(({ layers }) => layers));
  for (const { records } of all) for (const change of records) change.remove();
}

/** Runs an `optimistic` function, showing each change and adding it to `changes`. */
export function applyDraft(store: Store, write: (draft: Draft) => unknown, changes: Changes): void {
  let isOpen = true;

  function checkOpen(): void {
    if (!isOpen) throw tooLate();
  }

  function add(edit: Edit, entries: Entry[]): void {
    changes.edits.push(edit);
    for (const entry of entries) layEdit(changes, edit, entry);
  }

  function change(entity: unknown, id: unknown, fields: unknown): void {
    checkOpen();
    changes.records.push(changeRecord(store, entity, id, fields));
  }

  const draft: Draft = {
    set(key: Key, value: unknown) {
      checkOpen();
      if (typeof value === 'function') recallValue(store, key);
      const target = ensureEntry(store, key);
      add({ target, update: (old) => (typeof value === 'function' ? value(old) : value) }, [
        target,
      ]);
    },
    update(filter: Filter, updater: (old: never, key: KeyParts) => unknown) {
      checkOpen();
      const target = parseFilter(filter);
      // The value beneath is gone if it came from another mutation that has failed since.
      const update: Edit['update'] = (old, entry) =>
        old === undefined ? old : updater(old as never, entry.key!);
      const entries = findEntries(store, target).filter((entry) => entry.shown !== NOTHING);
      add({ target, update }, entries);
    },
    patch: (entity, id, fields) => change(entity, id, fields ?? undefined),
    remove: (entity, id) => change(entity, id, null),
  };

  try {
    const result = write(draft);
    if (isThenable(result)) {
      result.then(undefined, noop);
      throw tooLate();
    }
  } finally {
    isOpen = false;
  }
}
