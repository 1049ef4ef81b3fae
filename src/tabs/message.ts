import { keyId, normalizeFilter, type Filter, type FilterFields, type KeyParts } from '../core';
import { toParts } from '../data/keys';
import { deserialize, openParts } from '../data/serialize';

/** Tabs may run different releases. Each ignores messages of another format. */
const FORMAT = 1;

/** An invalidation, a removal or a clear. With neither `filter` nor `ids` it is for everything. */
export interface CommandChange {
  type: 'invalidate' | 'remove' | 'clear';
  filter?: Omit<FilterFields, 'predicate'>;
  /** In place of a predicate: the `keyId` of each entry that it matched. */
  ids?: readonly string[];
}

/** A shared entry's new value. */
export interface ValueChange {
  type: 'value';
  key: KeyParts;
  value: unknown;
  updatedAt: number;
  tags: readonly string[];
  isInvalidated: boolean;
  /** It came from `set` rather than from a load, so it beats the loads that other tabs have begun. */
  isWrite: boolean;
}

/** Something that one tab tells the others. */
export type Change = CommandChange | ValueChange;

/** Who sent a message, and what they knew. Times are by the clock that all tabs share. */
export interface Stamp {
  from: number;
  sentAt: number;
  /** The `sentAt` of the latest message that the sender had heard, or else when it started. */
  heardUntil: number;
}

/** What is posted: one tick's changes in order, each as text. */
export interface Message extends Stamp {
  format: typeof FORMAT;
  /**
   * All that a tab of release 0.1 reads. It knows no data version and drops the whole message for
   * one text that it cannot parse, so this holds only commands.
   */
  changes: string[];
  /** Every change, values too. Absent if `changes` has them all. */
  allChanges?: string[];
  /** The sender's data version. Absent from release 0.1, whose values may be of any. */
  version?: string;
}

/** A change with its text. Structured cloning would refuse a URL, and strip a class in silence. */
export interface EncodedChange {
  change: Change;
  text: string;
}

/** A change that this tab cannot read, such as a `Temporal` value where that global is missing. */
export interface UnreadableChange {
  type: 'unreadable';
  error: unknown;
  key?: KeyParts;
}

/** Makes the message for one tick's changes. */
export function createMessage(stamp: Stamp, version: string, encoded: EncodedChange[]): Message {
  // "Fields" stands for an object with a `__proto__` property, which release 0.1 cannot parse.
  const changes = encoded
    .filter(({ change, text }) => change.type !== 'value' && !text.includes('["Fields",'))
    .map(({ text }) => text);
  const message: Message = { format: FORMAT, ...stamp, version, changes };
  if (changes.length < encoded.length) message.allChanges = encoded.map(({ text }) => text);
  return message;
}

function isTextList(list: unknown): boolean {
  return Array.isArray(list) && list.every((item) => typeof item === 'string');
}

function decodeChange(text: string): Change {
  const change = deserialize(text) as Change;
  const isValid =
    change.type === 'value'
      ? Array.isArray(change.key) &&
        normalizeFilter(change.key) &&
        'value' in change &&
        Number.isFinite(change.updatedAt) &&
        isTextList(change.tags)
      : ['invalidate', 'remove', 'clear'].includes(change.type) &&
        normalizeFilter(change.filter) &&
        (change.ids === undefined || isTextList(change.ids));
  if (!isValid) throw new TypeError('It is malformed');
  return change;
}

/** Returns what a reading gives, or `undefined` if it throws. */
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return;
  }
}

function isValue(text: string): boolean {
  return attempt(() => openParts(text).read('type')) === 'value';
}

function readChange(text: string): Change | UnreadableChange {
  try {
    return decodeChange(text);
  } catch (error) {
    const key = attempt(() => toParts(openParts(text).read('key') as KeyParts));
    return { type: 'unreadable', error, key };
  }
}

/**
 * Reads what came over the channel, or returns `undefined` if that is no message of this format.
 * Values are left out unless they are of the data version `wanted`.
 */
export function readMessage(
  data: unknown,
  wanted: string | undefined,
): { stamp: Stamp; changes: Array<Change | UnreadableChange> } | undefined {
  const message = (data ?? {}) as Message;
  const { format, from, sentAt, heardUntil, version, allChanges = message.changes } = message;
  if (format !== FORMAT || ![from, sentAt, heardUntil].every(Number.isFinite)) return;
  if (!Array.isArray(allChanges)) return;
  const takesValues = wanted !== undefined && version === wanted;
  const texts = allChanges.filter((text) => takesValues || !isValue(text));
  return { stamp: { from, sentAt, heardUntil }, changes: texts.map(readChange) };
}

/** Returns the filter that a command stands for in this tab. */
export function filterOf({ filter, ids }: CommandChange): Filter | undefined {
  if (!ids) return filter;
  const matched = new Set(ids);
  return (key) => matched.has(keyId(key));
}
