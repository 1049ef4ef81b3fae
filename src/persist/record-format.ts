import { keyId, type EntryInfo, type KeyParts } from '../core';
import { deserialize, serialize } from '../data/serialize';
import { describeValue } from '../storage/describe';

/** The version of the text's layout. Every later one also begins with a line of JSON that has `format`. */
const FORMAT = 1;

/** One entry as it is kept: three lines of text, for the header, the key and the value. */
export interface StoredRecord {
  key: KeyParts;
  updatedAt: number;
  isInvalidated: boolean;
  tags: readonly string[];
  /** The lines of the key and the value. Absent until the record is first written. */
  body?: string;
  /** Held only until there is a `body`, so that an evicted value can be collected. */
  value?: unknown;
}

/** A record that was read, with its value. */
export interface Decoded {
  record: StoredRecord;
  version: string;
  value: unknown;
}

/** Returns a record's text. The value is serialized the first time only, and that may throw. */
export function encodeRecord(record: StoredRecord, version: string): string {
  const { updatedAt, isInvalidated, tags } = record;
  record.body ??= `${serialize(record.key)}\n${serialize(record.value)}`;
  record.value = undefined;
  const header = { format: FORMAT, version, updatedAt, isInvalidated, tags };
  return `${JSON.stringify(header)}\n${record.body}`;
}

/** Returns a record's text with the mark of an invalidation. */
export function markInvalidated(text: string): string {
  return text.replace(/"isInvalidated":\s*(true|false)/, '"isInvalidated":true');
}

/** Reads a record's text. Returns `undefined` for a newer format, and throws if it is damaged. */
export function decodeRecord(text: string): Decoded | undefined {
  const [header = '', keyLine = '', valueLine = '', ...rest] = text.trim().split('\n');
  const { format, version, updatedAt, isInvalidated, tags } = JSON.parse(header) as Record<
    string,
    unknown
  >;
  if (typeof format === 'number' && format > FORMAT) return;

  const key: unknown = deserialize(keyLine);
  const isValid =
    format === FORMAT &&
    typeof version === 'string' &&
    typeof updatedAt === 'number' &&
    typeof isInvalidated === 'boolean' &&
    Array.isArray(tags) &&
    tags.every((tag) => typeof tag === 'string') &&
    Array.isArray(key) &&
    !rest.length;
  if (!isValid) throw new TypeError(`It is not a record of format ${FORMAT}`);
  const record = { key, updatedAt, isInvalidated, tags, body: `${keyLine}\n${valueLine}` };
  return { record, version, value: deserialize(valueLine) };
}

/** Returns the key of a record that cannot be read whole, if that line is sound and fits the id. */
export function readKey(text: string, id: string): KeyParts | undefined {
  try {
    const key = deserialize(text.trim().split('\n')[1]!);
    if (Array.isArray(key) && id.endsWith(`:${keyId(key)}`)) return key;
  } catch {
    return;
  }
}

/** Returns a record's value, parsing it afresh if it has been written. */
export function valueOf({ body, value }: StoredRecord): unknown {
  return body === undefined ? value : deserialize(body.slice(body.indexOf('\n') + 1));
}

/** Describes a record to filters, as an entry that nobody reads. Its value is parsed only if asked for. */
export function describeRecord(record: StoredRecord): EntryInfo {
  return describeValue(record, () => valueOf(record));
}
