import { parse, stringify } from 'devalue';
import { keyId, normalizeFilter, type Filter, type FilterFields, type KeyParts } from '../core';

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
  changes: string[];
}

/** Serializes a change. Structured cloning would refuse a URL, and strip a class without a word. */
export function encodeChange(change: Change): string {
  return stringify(change);
}

/** Makes the message for some encoded changes. */
export function createMessage(stamp: Stamp, changes: string[]): Message {
  return { format: FORMAT, ...stamp, changes };
}

function isTextList(list: unknown): boolean {
  return Array.isArray(list) && list.every((item) => typeof item === 'string');
}

function decodeChange(text: string): Change {
  const change = parse(text) as Change;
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
  if (!isValid) throw new TypeError('Not a change');
  return change;
}

/** Reads what came over the channel. Returns `undefined` if any part of it is malformed. */
export function readMessage(data: unknown): { stamp: Stamp; changes: Change[] } | undefined {
  try {
    const { format, from, sentAt, heardUntil, changes } = data as Message;
    if (format !== FORMAT || ![from, sentAt, heardUntil].every(Number.isFinite)) return;
    return { stamp: { from, sentAt, heardUntil }, changes: changes.map(decodeChange) };
  } catch {
    return;
  }
}

/** Returns the filter that a command stands for in this tab. */
export function filterOf({ filter, ids }: CommandChange): Filter | undefined {
  if (!ids) return filter;
  const matched = new Set(ids);
  return (key) => matched.has(keyId(key));
}
