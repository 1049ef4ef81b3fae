import { findServed, pinServed } from '../requests/served';
import { toSnapshotEntry, type SnapshotOptions } from '../snapshots/dehydrate';
import { STREAM_QUEUE, type StreamMessage } from '../snapshots/stream';
import { encode, findUnserializable } from '../snapshots/text';
import { findEntry } from '../store/entry';
import { flush, report, safely } from '../store/events';
import { findEntries, matchesEntry, parseFilter } from '../store/filters';
import { NOTHING, type Entry, type Plugin, type Store } from '../store/state';
import type { CacheEvent, Filter } from '../store/types';

/** Follows a request's store and says what the browser has yet to hear. */
export interface Collector {
  /** Returns the code of a script with all that is new, or `''`. */
  takeScript(): string;
  /** Whether the page shows as loading a value that is in flight, though React waits for none of it. */
  isValueOwed(): boolean;
  stop(): void;
}

function toScript(message: StreamMessage): string {
  const literal = `'${encode(message).replace(/[\\']/g, '\\$&')}'`;
  // The script removes itself, so hydration never meets an element that React did not render.
  return (
    `(self.${STREAM_QUEUE}=self.${STREAM_QUEUE}||[]).push([${literal},performance.now()]);` +
    'document.currentScript&&document.currentScript.remove()'
  );
}

/** One value that cannot travel costs the browser a request, and must not cost it the others. */
function dropUnserializable(store: Store, message: StreamMessage): StreamMessage {
  const dropped = [...message.dropped];
  const entries = message.entries.filter((entry) => {
    const error = findUnserializable(entry);
    if (!error) return true;
    dropped.push(entry.key);
    report(store, error, entry.key);
    return false;
  });
  flush(store);
  return { ...message, entries, dropped };
}

/** Starts to collect the entries that `filter` matches. `onChange` hears when there may be news. */
export function createCollector(
  store: Store,
  { filter = [], cacheable }: SnapshotOptions & { filter?: Filter },
  onChange?: () => void,
): Collector {
  const parsed = parseFilter(filter);
  const changed = new Set(findEntries(store));
  const sent = new WeakSet<Entry>();
  /** The entries that the browser waits for, and whether it knows that they were shown as loading. */
  const announced = new Map<Entry, boolean>();

  const listener = ({ type, key }: CacheEvent): void => {
    const entry = key && (type === 'set' || type === 'success') && findEntry(store, key);
    if (!entry) return;
    changed.add(entry);
    onChange?.();
  };
  const plugin: Plugin = { onLoadStart: onChange, onLoadEnd: onChange };
  store.listeners.add(listener);
  store.plugins.add(plugin);

  function collect(entry: Entry, message: StreamMessage): void {
    const { key } = entry;
    if (!key || sent.has(entry)) return;
    const isWanted = !findServed(entry)?.isCarried && safely(() => matchesEntry(parsed, entry));
    const wasLoading = !!findServed(entry)?.wasLoading;

    if (isWanted && entry.value !== NOTHING) {
      pinServed(entry);
      message.entries.push(toSnapshotEntry(entry, cacheable));
      sent.add(entry);
      announced.delete(entry);
    } else if (isWanted && entry.load) {
      if (announced.get(entry) !== wasLoading) message.expected.push({ key, wasLoading });
      announced.set(entry, wasLoading);
    } else if (announced.delete(entry)) {
      message.dropped.push(key);
    }
  }

  return {
    takeScript() {
      // A render leaves its events for later, and React writes its HTML before then.
      flush(store);
      const message: StreamMessage = { entries: [], expected: [], dropped: [] };
      const entries = new Set([...announced.keys(), ...changed, ...store.inFlight]);
      changed.clear();
      for (const entry of entries) collect(entry, message);
      if (!Object.values(message).some((list) => list.length)) return '';
      try {
        return toScript(message);
      } catch {
        return toScript(dropUnserializable(store, message));
      }
    },
    isValueOwed: () =>
      [...announced].some(([{ load }, wasLoading]) => wasLoading && load && !load.hasSuspended),
    stop() {
      store.listeners.delete(listener);
      store.plugins.delete(plugin);
    },
  };
}
