import { share } from '../../data/sharing';
import { findServed, pinServed, servedOf } from '../../requests/served';
import { NOTHING } from '../../store/state';
import type { Reader } from './reader';

/** Returns the stored value that a reader may show, or `NOTHING`. */
export function storedValue({ entry, blockedBy, run }: Reader, isHydrating: boolean): unknown {
  if (!entry) return run?.value;
  if (entry.store.isForRequest) pinServed(entry);
  const getServed = isHydrating && findServed(entry)?.getValue;
  if (getServed) return getServed();
  const { load, failure } = entry;
  const isBlocked = blockedBy && (blockedBy === load ? !load.hasProgress : blockedBy === failure);
  return isBlocked || failure?.isFatal ? NOTHING : entry.shown;
}

/**
 * Returns what the server's HTML shows for a read that does not suspend, or `NOTHING` if it shows it
 * as loading. The server waited for nothing, and the first render in a browser must match it.
 */
export function servedValue(reader: Reader): unknown {
  const entry = reader.entry!;
  const served = findServed(entry);
  const wasServed =
    entry.store.isForRequest ||
    served?.getValue ||
    entry.isSync ||
    reader.source.options.initialValue !== undefined;
  const value = wasServed && !served?.wasLoading ? storedValue(reader, true) : NOTHING;
  if (value === NOTHING) servedOf(entry).wasLoading = true;
  return value;
}

/** Returns a reader's `placeholder`, the same for as long as it is equal, or `NOTHING`. */
export function placeholderOf(reader: Reader): unknown {
  const given = reader.source.options.placeholder;
  if (given === undefined) return NOTHING;
  const last = reader.placeholder;
  if (!last || !Object.is(last.given, given)) {
    const value = share(last?.value, typeof given === 'function' ? given() : given);
    reader.placeholder = { given, value };
  }
  const { value } = reader.placeholder!;
  return value === undefined ? NOTHING : value;
}

/** Returns the stored value or the placeholder that a reader shows, or `NOTHING` to suspend or throw. */
export function visibleValue(reader: Reader, isHydrating: boolean): unknown {
  const { entry } = reader;
  const cannotWait = isHydrating && entry && placeholderOf(reader) !== NOTHING;
  const value = cannotWait ? servedValue(reader) : storedValue(reader, isHydrating);
  // With no load under way the reader has to render, which starts one or throws the failure.
  return value === NOTHING && (cannotWait || entry!.load) ? placeholderOf(reader) : value;
}

/** Applies a reader's `select`, keeping the last result for as long as it is equal. */
export function selectFrom(reader: Reader, value: unknown): unknown {
  const { select } = reader.source.options;
  if (!select || value === NOTHING) return value;
  const last = reader.selection;
  if (last?.select === select && Object.is(last.value, value)) return last.result;
  reader.selection = { select, value, result: share(last?.result, select(value)) };
  return reader.selection.result;
}

/** The view of a hook that returns the value alone. */
export function viewValue(reader: Reader, isHydrating: boolean): unknown {
  return selectFrom(reader, visibleValue(reader, isHydrating));
}
