import type { Cause } from '../../index';
import type { RecordedEvent } from '../recording/recorder';
import { formatCount, formatTime } from './format';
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
  input: 'an input changed or went stale',
  stream: 'its stream had to start again',
  mutation: 'a mutation changed it',
  rollback: 'a mutation failed and was rolled back',
  record: 'one of its records went stale or was removed',
  hydrate: 'a snapshot was applied',
  restore: 'an add-on restored it',
  gcTime: 'it had no reader for its gcTime',
  maxEntries: 'it was the least recently used past maxEntries',
  unmount: 'its component unmounted',
};

/** By type and cause, the events for which the reason above would be wrong. */
const SPECIAL_REASONS: Partial<Record<`${RecordedEvent['type']} ${Cause}`, string>> = {
  'set record': 'one of its records changed',
  'set stream': 'its live stream sent a value',
  'error stream': 'its stream failed',
  'invalidate stream': 'its live stream closed, with no reader left',
};

/** Says why an event happened, and how a load ended or how long the event went on repeating. */
export function explain({ type, cause, duration, error, count, lastTime }: RecordedEvent): string {
  // A newer copy of the package on the same page may know more causes.
  const parts = [SPECIAL_REASONS[`${type} ${cause}`] ?? REASONS[cause] ?? cause];
  if (type === 'error') parts.unshift(preview(error));
  if (count > 1) parts.push(`${formatCount(count)} times until ${formatTime(lastTime)}`);
  else if (duration !== undefined) parts.push(`took ${formatCount(duration)} ms`);
  return parts.join(' · ');
}
