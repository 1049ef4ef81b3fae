import type { ReactElement } from 'react';
import type { CacheEvent, PendingMutation } from '../../index';
import { clip } from '../text/format';
import type { Status } from '../text/status';

/** The colour of a status or an event. */
export type Tone = 'good' | 'warn' | 'busy' | 'bad' | 'change' | 'quiet';

const MAX_TAGS = 50;

const TONES: Record<Status | CacheEvent['type'] | PendingMutation['status'] | 'optimistic', Tone> =
  {
    fresh: 'good',
    hit: 'good',
    success: 'good',
    stale: 'warn',
    invalidated: 'warn',
    invalidate: 'warn',
    miss: 'warn',
    queued: 'warn',
    sending: 'busy',
    loading: 'busy',
    reloading: 'busy',
    load: 'busy',
    error: 'bad',
    failed: 'bad',
    set: 'change',
    optimistic: 'change',
    empty: 'quiet',
    remove: 'quiet',
    evict: 'quiet',
    clear: 'quiet',
  };

/** A status or an event type, in its colour. */
export function Badge({ word }: { word: keyof typeof TONES }): ReactElement {
  return <span className={`badge ${TONES[word]}`}>{word}</span>;
}

/** An entry's tags. A list that tags itself with each item's id may have thousands. */
export function Tags({ tags }: { tags: readonly string[] }): ReactElement {
  return (
    <>
      {tags.slice(0, MAX_TAGS).map((tag) => (
        <span key={tag} className="tag">
          {clip(tag, 100)}
        </span>
      ))}
      {tags.length > MAX_TAGS && `and ${tags.length - MAX_TAGS} more`}
    </>
  );
}
