import type { Attachment, Cache, EntryInfo } from '../core';
import type { Reporter } from '../storage/reporter';
import type { Change, Stamp } from './message';

/** A recent command, against which values that crossed it on the way are checked. */
export interface PastCommand {
  from: number;
  sentAt: number;
  matches: (info: EntryInfo) => boolean;
}

/** One tab's end of the channel. */
export interface Tab {
  /** Random. It also settles which of two writes in the same millisecond wins. */
  id: number;
  name: string;
  cache: Cache;
  attachment: Attachment;
  reporter: Reporter;
  channel: BroadcastChannel;
  /** Returns the data version. Values travel only between tabs that have the same. */
  getVersion(): string;
  /** A test for each filter in `share`. */
  shared: Array<(info: EntryInfo) => boolean>;

  /** This tick's changes in order. A value is filed under its `keyId`, so only the last one goes. */
  outgoing: Map<unknown, Change>;
  /** The events since the last command, which tell what its predicate matched. */
  matched: Array<{ type: string; key: EntryInfo['key'] }>;
  /** The next command that the store announces came from another tab. */
  expectsEcho?: boolean;

  /** The latest `sentAt` of its own messages, and of other tabs'. */
  sentUntil: number;
  heardUntil: number;
  history: PastCommand[];
  /** For each tab, its latest command to have left the history. It may have matched anything. */
  forgotten: Map<number, PastCommand>;
  /** The stamp of the message that each shared value in memory went or came with, by `keyId`. */
  origins: Map<string, Stamp>;
}

/** A store's open channels, by name. */
export type Links = Map<string, { tab: Tab; stop: () => void }>;
