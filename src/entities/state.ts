// What the entities feature knows about a store. Values stay whole in their entries: this is an
// index into them, and enough of each record's past to tell which of two copies is newer.

import type { Entry, Store } from '../store/state';
import type { EntryInfo, EntryOptions } from '../store/types';

/** A record, or some of its fields. */
export type Fields = Readonly<Record<string, unknown>>;

/** An entity, as the index sees it. */
export interface Kind {
  name: string;
  /** The start of the tag of each of its records. */
  tagPrefix: string;
  idOf(record: Fields): unknown;
  versionOf(record: Fields): Version | undefined;
}

/** A version in a form that `<` compares. */
export type Version = number | bigint | string;

/** What `in` returns. */
export interface Group {
  kind: Kind;
  records: unknown;
}

/** A time in milliseconds since 1970. Those that `nextStamp` gives never repeat. */
export type Stamp = number;

/** Something that the store has been told about a record. */
export interface Write {
  fields: Fields;
  /** When its request began. */
  at: Stamp;
  version: Version | undefined;
  /** A `patch` adds its fields to copies that lack them. A `snapshot` was made on a server. */
  type: 'copy' | 'patch' | 'snapshot';
  /** For a write with no version: the record's version when it was made. */
  builtOn?: Version;
}

/** A pending optimistic change to a record. */
export interface RecordLayer {
  /** `null` removes the record. */
  fields: Fields | null;
}

/** All that is known about one record. */
export interface RecordState {
  kind: Kind;
  id: string | number;
  /** Each entry that holds the record carries this tag, into storages and snapshots too. */
  tag: string;
  holders: Set<Holder>;
  /** Newest first. Each is the newest for at least one field. */
  writes: Write[];
  /** When the app last called `patch`, `put`, `remove` or `invalidate`; 0 if never. */
  changedAt: Stamp;
  removedAt: Stamp;
  invalidatedAt: Stamp;
}

/** The way from a value to an object inside it. `undefined` is the value itself. */
export type Path = { parent: Path; name: string | number } | undefined;

/** Where one copy of a record is in a value. */
export interface Place {
  path: Path;
  record: RecordState;
  /** The path without its positions in arrays. Copies in one slot have one shape, as a rule. */
  slot: string;
  /** It is an item of an array and was named in a list, so a removal can take it out. */
  isListed: boolean;
  /** It is inside another record. */
  isNested: boolean;
  /** Set if it came in a field of another record: when that field was written. */
  broughtAt: Stamp | undefined;
}

/** A value, with the places of its records. */
export interface Indexed {
  value: unknown;
  /** A record comes before those inside it. */
  places: Place[];
  byRecord: Map<RecordState, Place[]>;
}

/** An entry that has been read with the `entities` option. */
export interface Holder {
  entry: Entry;
  entities: NonNullable<EntryOptions['entities']>;
  /** Its confirmed value. */
  indexed: Indexed;
  /** Its records as `cache.entries` lists them, once that has asked. */
  described?: EntryInfo['records'];
  /** When the request for its latest added page began. */
  pageBegunAt?: Stamp;
  /** Its value before the changes of this batch of writes, which an updater may have built on. */
  beforeBatch?: { indexed: Indexed; at: Stamp };
  /** What its live stream last gave, before any revision, and when each record last changed in that. */
  streamed?: { indexed: Indexed; stamps: Map<RecordState, Stamp> };
  /** This feature is writing its value, which so brings nothing new. */
  isUpdating?: boolean;
}

/** How new a value is. */
export interface Arrival {
  /** When its request began, at the latest. */
  at: Stamp;
  /** When its request began, at the earliest. */
  earliest: Stamp;
  type: Write['type'];
  /** It was built on the value before it, so only the copies that differ from those are news. */
  isEdit?: boolean;
  /** It is one of a live stream's values. */
  isStreamed?: boolean;
}

/** The feature's state for one store. */
export interface Records {
  store: Store;
  lastStamp: Stamp;
  byTag: Map<string, RecordState>;
  holders: Map<Entry, Holder>;
  /** The holders that have an overlay, which may show records that the index does not list. */
  overlaid: Set<Holder>;
  layers: Map<RecordState, RecordLayer[]>;
  /** Nested copies that already have a stamp. Copying their parent into another entry must not make them newer. */
  dated: WeakSet<object>;
  /** When each request in flight began, oldest first. */
  requests: Map<Entry, Stamp>;
  /** The entry whose next write is its load's answer. */
  answering?: Entry;
  /** For the values that no reader has brought the option for yet. */
  arrivals: WeakMap<Entry, Arrival>;
  /** Records that nothing holds, and since when: those that the app has changed, and the others. */
  unheld: Record<'changed' | 'loaded', Map<RecordState, Stamp>>;
  /** The time of the latest change that is no longer remembered. */
  forgottenAt: Stamp;
}

/** Keeps stamps in order within one millisecond. */
const STEP = 2 ** -10;

/** Returns the present, later than any stamp before. */
export function nextStamp(records: Records): Stamp {
  return (records.lastStamp = Math.max(records.store.now(), records.lastStamp) + STEP);
}
