import { textOf } from '../data/keys';
import { deserialize, openParts, reasonOf, serialize } from '../data/serialize';
import {
  checkSnapshot,
  checkVersion,
  damaged,
  SNAPSHOT_VERSION,
  type Snapshot,
  type SnapshotEntry,
} from './format';

/** Hears of an entry that cannot be read here, and is left out. */
type OnUnreadable = (error: TypeError, key: SnapshotEntry['key']) => void;

/** 32-bit FNV-1a. It finds accidents, and is no defence against tampering. */
function checksumOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return hash >>> 0;
}

/** Writes data as JSON that holds no `<`, U+2028 or U+2029, with a version and a checksum. */
export function encode(data: unknown): string {
  const text = serialize(data);
  return `{"version":${SNAPSHOT_VERSION},"checksum":${checksumOf(text)},"data":${text}}`;
}

/** Reads the entries one at a time, and then the other fields. */
function decodeByEntry(data: string, onUnreadable: OnUnreadable): unknown {
  const parts = openParts(data);
  const entries: unknown[] = [];
  for (const index of parts.names('entries')) {
    const key = parts.read('entries', index, 'key') as SnapshotEntry['key'];
    try {
      entries.push(parts.read('entries', index));
    } catch (cause) {
      const message = `The value of ${textOf(key)} cannot be read here: ${reasonOf(cause)}`;
      onUnreadable(new TypeError(message, { cause }), key);
    }
  }
  const others = parts.names().filter((name) => name !== 'entries');
  return { ...Object.fromEntries(others.map((name) => [name, parts.read(name)])), entries };
}

/**
 * Reads what `encode` wrote: an object with `entries`. An entry that cannot be read here, such as a
 * `Temporal` value where that global is missing, costs only itself.
 */
export function decode(text: string, onUnreadable: OnUnreadable): unknown {
  const [, version, rest = ''] = /^\{"version":(\d+)([^]*)\}$/.exec(text.trim()) ?? [];
  if (!version) throw damaged('its text is cut off, reformatted, or not that of a snapshot');
  checkVersion(Number(version));
  const [, checksum, data = ''] = /^,"checksum":(\d+),"data":([^]*)$/.exec(rest) ?? [];
  if (Number(checksum) !== checksumOf(data)) throw damaged('its text does not match its checksum');
  try {
    return deserialize(data);
  } catch (error) {
    try {
      return decodeByEntry(data, onUnreadable);
    } catch {
      throw damaged('its data cannot be read', error);
    }
  }
}

/** Returns an error that names the entry's key, if the entry cannot be written as text. */
export function findUnserializable(entry: SnapshotEntry): TypeError | undefined {
  try {
    serialize(entry);
  } catch (cause) {
    return new TypeError(
      `The value of ${textOf(entry.key)} cannot be serialized: ${reasonOf(cause, '')}` +
        (process.env.NODE_ENV !== 'production'
          ? '. Return plain data, or leave the key out with a filter.'
          : ''),
      { cause },
    );
  }
}

/**
 * Writes a snapshot as text that is safe inside a `<script>`. Date, Map, Set, BigInt, `undefined` and
 * cycles survive. Loads in flight are left out, since text cannot hold a promise.
 *
 * @example
 * const tag = `<script type="application/json" id="cache">${serializeSnapshot(snapshot)}</script>`;
 */
export function serializeSnapshot(snapshot: Snapshot): string {
  checkSnapshot(snapshot);
  const { id, entries } = snapshot;
  try {
    return encode({ id, entries });
  } catch (error) {
    throw entries.map(findUnserializable).find(Boolean) ?? error;
  }
}

/**
 * Reads the text of `serializeSnapshot`. Throws if it is damaged or of an unknown version. A value
 * that needs a global which is missing here, such as `Temporal`, is logged and left out.
 */
export function parseSnapshot(text: string): Snapshot {
  if (typeof text !== 'string') {
    throw new TypeError('parseSnapshot() takes the string that serializeSnapshot() returned');
  }
  const data = decode(text, (error) => console.error(error));
  const snapshot = { version: SNAPSHOT_VERSION, ...(data as object) };
  checkSnapshot(snapshot);
  return snapshot;
}
