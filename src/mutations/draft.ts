import { recallValue } from '../cache/access';
import { isThenable, noop } from '../data/deferred';
import { ensureEntry } from '../store/entry';
import { findEntries, parseFilter } from '../store/filters';
import { NOTHING, type Entry, type Store } from '../store/state';
import type { Filter, Key, KeyParts } from '../store/types';
import { addLayer, type Layer } from './layers';
import { changeRecord, type RecordChange } from './record-changes';
import type { Draft } from './types';

function tooLate(): TypeError {
  return new TypeError(
    'A draft works only while "optimistic" runs' +
      (process.env.NODE_ENV !== 'production' ? ', so that function cannot be async.' : ''),
  );
}

/** Runs an `optimistic` function, adding each change to `layers`, or to `changes` if it is to a record. */
export function applyDraft(
  store: Store,
  write: (draft: Draft) => unknown,
  layers: Layer[],
  changes: RecordChange[],
  onThrow: Layer['onThrow'],
): void {
  let isOpen = true;

  function add(entries: () => Entry[], update: (old: unknown, entry: Entry) => unknown): void {
    if (!isOpen) throw tooLate();
    for (const entry of entries()) {
      const layer: Layer = {
        entry,
        update: (old) => update(old, entry),
        phase: 'pending',
        onThrow,
      };
      layers.push(layer);
      addLayer(layer);
    }
  }

  function change(entity: unknown, id: unknown, fields: unknown): void {
    if (!isOpen) throw tooLate();
    changes.push(changeRecord(store, entity, id, fields));
  }

  const draft: Draft = {
    set(key: Key, update: unknown) {
      if (isOpen && typeof update === 'function') recallValue(store, key);
      add(
        () => [ensureEntry(store, key)],
        (old) => (typeof update === 'function' ? update(old) : update),
      );
    },
    update(filter: Filter, updater: (old: never, key: KeyParts) => unknown) {
      add(
        () => findEntries(store, parseFilter(filter)).filter((entry) => entry.shown !== NOTHING),
        // The value beneath is gone if it came from another mutation that has failed since.
        (old, entry) => (old === undefined ? old : updater(old as never, entry.key!)),
      );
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
