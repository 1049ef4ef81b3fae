import { share } from '../data/sharing';
import { Editor, readPath } from './editor';
import type { Fields, Indexed, Place } from './state';
import { isEqual } from './writes';

/** Lists the copies of records in a value. */
export function copiesIn({ value, places }: Indexed): Set<Fields | undefined> {
  return new Set(places.map(({ path }) => readPath(value, path)));
}

/** Returns the copy that an earlier value had of a place's record, in the same slot. */
export function earlierCopy(earlier: Indexed, { record, slot }: Place): Fields | undefined {
  const place = earlier.byRecord.get(record)?.find((other) => other.slot === slot);
  return place && readPath(earlier.value, place.path);
}

/**
 * Gives each record that has not changed its earlier reference. Structural sharing goes by position,
 * so a row put in front would otherwise render all the others again.
 */
export function keepReferences(earlier: Indexed, next: Indexed): Indexed {
  if (!earlier.places.length || earlier.value === next.value) return next;
  const kept = copiesIn(earlier);
  const editor = new Editor(next.value);
  for (const place of next.places) {
    const copy = readPath(editor.value, place.path);
    const shared = kept.has(copy) ? copy : share(earlierCopy(earlier, place), copy);
    if (shared !== copy) editor.set(place.path, shared);
  }
  const value = editor.finish();
  return { ...next, value: isEqual(earlier.value, value) ? earlier.value : value };
}
