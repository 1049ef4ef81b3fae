import { parse, stringify } from 'devalue';
import { textOf } from '../data/keys';
import { isPlainObject } from '../data/plain';
import {
  checkSnapshot,
  checkVersion,
  damaged,
  SNAPSHOT_VERSION,
  type Snapshot,
  type SnapshotEntry,
} from './format';

// devalue refuses a property named `__proto__`, which any JSON from outside may have.
const REDUCERS = {
  Fields: (value: unknown): unknown =>
    isPlainObject(value) && Object.hasOwn(value, '__proto__') && Object.entries(value),
};
const REVIVERS = {
  Fields: (fields: Array<[string, unknown]>): unknown => Object.fromEntries(fields),
};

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
  const text = stringify(data, REDUCERS);
  return `{"version":${SNAPSHOT_VERSION},"checksum":${checksumOf(text)},"data":${text}}`;
}

/** Reads what `encode` wrote. */
export function decode(text: string): unknown {
  const [, version, rest = ''] = /^\{"version":(\d+)([^]*)\}$/.exec(text.trim()) ?? [];
  if (!version) throw damaged('its text is cut off, or is not that of a snapshot');
  checkVersion(Number(version));
  const [, checksum, data = ''] = /^,"checksum":(\d+),"data":([^]*)$/.exec(rest) ?? [];
  if (Number(checksum) !== checksumOf(data)) throw damaged('its text does not match its checksum');
  try {
    return parse(data, REVIVERS);
  } catch (error) {
    throw damaged('its data cannot be read', error);
  }
}

/** Returns an error that names the entry's key, if the entry cannot be written as text. */
export function findUnserializable(entry: SnapshotEntry): TypeError | undefined {
  try {
    stringify(entry, REDUCERS);
  } catch (cause) {
    const { message, path } = cause as Error & { path?: string };
    return new TypeError(
      `The value of ${textOf(entry.key)} cannot be serialized: ${message}` +
        (path ? ` (at ${path.slice(1)})` : '') +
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

/** Reads the text of `serializeSnapshot`. Throws if it is damaged or of an unknown version. */
export function parseSnapshot(text: string): Snapshot {
  if (typeof text !== 'string') {
    throw new TypeError('parseSnapshot() takes the string that serializeSnapshot() returned');
  }
  const snapshot = { version: SNAPSHOT_VERSION, ...(decode(text) as object) };
  checkSnapshot(snapshot);
  return snapshot;
}
