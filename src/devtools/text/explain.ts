import type { Cause } from '../../index';
import type { RecordedEvent } from '../recording/recorder';
import { formatCount } from './format';
import { preview } from './preview';

const REASONS: Record<Cause, string> = {
  read: 'a component read it',
  fetch: 'code fetched it',
  prefetch: 'code prefetched it',
  expiry: 'its ttl ran out',
  mount: 'it was stale when a reader mounted',
  focus: 'it was stale when the page regained focus',
  reconnect: 'it was stale when the network came back',
  set: 'set() was called',
  initialValue: 'a reader gave an initialValue',
  invalidate: 'invalidate() was called',
  remove: 'remove() was called',
  cancel: 'an earlier load was cancelled',
  clear: 'clear() was called',
  page: 'another page was asked for',
  input: 'an entry that it is derived from changed or went stale',
  stream: 'its stream sent a value or was closed',
  mutation: 'a mutation changed it',
  rollback: 'a mutation failed and was rolled back',
  record: 'a record that it holds changed',
  hydrate: 'a snapshot was applied',
  restore: 'an add-on restored it',
  gcTime: 'it had no reader for its gcTime',
  maxEntries: 'it was the least recently used past maxEntries',
  unmount: 'its component unmounted',
};

/** Says why an event happened, and how a load ended. */
export function explain({ type, cause, duration, error }: RecordedEvent): string {
  // A newer copy of the package on the same page may know more causes.
  const reason = REASONS[cause] ?? cause;
  const failure = type === 'error' ? `${preview(error)} · ` : '';
  const elapsed = duration === undefined ? '' : ` · took ${formatCount(duration)} ms`;
  return failure + reason + elapsed;
}
