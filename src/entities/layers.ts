// Optimistic changes to records. They change what readers see, and no entry's confirmed value.

import { share } from '../data/sharing';
import type { RecordChange } from '../mutations/record-changes';
import { show } from '../store/values';
import { commitRemoval, commitWrite, invalidateRecord } from './changes';
import { Editor, isContainer, readPath } from './editor';
import { indexValue } from './places';
import { recordOf, reviewRecord, sweep } from './retention';
import { placesOf } from './spreading';
import type { Fields, Holder, RecordLayer, RecordState, Records } from './state';

/** Returns a holder's value with the pending changes to its records. */
export function applyLayers(records: Records, holder: Holder, value: unknown): unknown {
  const { layers } = records;
  if (!layers.size) return value;
  const isIndexed = Object.is(value, holder.indexed.value);
  const indexed = isIndexed ? holder.indexed : indexValue(records, holder, value);
  const editor = new Editor(value);
  // The index says nothing of what is inside an object that a layer has brought.
  const brought = new Map<object, true>();

  for (const { path, record, isListed } of placesOf(indexed, layers)) {
    const copy = readPath(editor.value, path, brought);
    if (!copy) continue;
    const stack = layers.get(record)!;
    if (isListed && stack.some(({ fields }) => !fields)) {
      editor.remove(path);
      continue;
    }
    const changed = stack.reduce<Fields>((all, { fields }) => ({ ...all, ...fields }), {});
    for (const [name, field] of Object.entries(changed)) {
      if (isContainer(field) && field !== copy[name]) brought.set(field, true);
    }
    const next = share(copy, { ...copy, ...changed });
    if (next !== copy) editor.set(path, next);
  }
  const result = editor.finish();
  return result === value ? value : share(holder.entry.shown, result);
}

function showHolders({ overlaid }: Records, record: RecordState): void {
  for (const { entry } of new Set([...record.holders, ...overlaid])) show(entry);
}

/** Of two changes to one field, the one made later wins, whichever the server answers first. */
function overrule(layer: RecordLayer, newer: Fields): void {
  layer.fields &&= Object.fromEntries(
    Object.entries(layer.fields).filter(([name]) => !Object.hasOwn(newer, name)),
  );
}

/** Shows a change to a record until it is accepted or removed. `null` takes the record out of lists. */
export function addRecordLayer(
  records: Records,
  record: RecordState,
  fields: Fields | null,
): RecordChange {
  const { layers } = records;
  const layer: RecordLayer = { fields };
  layers.set(record, [...(layers.get(record) ?? []), layer]);
  reviewRecord(records, record);
  showHolders(records, record);

  function end(isAccepted: boolean): void {
    const stack = layers.get(record);
    if (!stack?.includes(layer)) return;
    const others = stack.filter((other) => other !== layer);
    if (others.length) layers.set(record, others);
    else layers.delete(record);

    if (isAccepted && layer.fields) {
      for (const older of stack.slice(0, stack.indexOf(layer))) overrule(older, layer.fields);
      commitWrite(records, record, layer.fields, 'patch');
    } else if (isAccepted) {
      commitRemoval(records, record);
    } else {
      reviewRecord(records, record);
    }
    showHolders(records, record);
    sweep(records);
  }
  return {
    accept: () => end(true),
    remove: () => end(false),
    reload() {
      end(false);
      // The record's state may have been forgotten along with its last layer.
      void invalidateRecord(records, recordOf(records, record.kind, record.id));
    },
  };
}
