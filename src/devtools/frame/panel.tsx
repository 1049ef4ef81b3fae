import { useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import type { KeyParts } from '../../index';
import type { Recorder } from '../recording/recorder';
import { useObservation } from '../recording/use-observation';
import { formatCount } from '../text/format';
import { keyTextOf } from '../text/key-text';
import { EntriesView } from '../views/entries-view';
import { Detail } from '../views/entry-detail';
import { TimelineView } from '../views/timeline-view';
import { Stats } from './stats';

const VIEWS = ['Entries', 'Timeline'] as const;

interface Selection {
  key?: KeyParts;
  eventId?: number;
}

/** The open panel: its two views, and the entry selected in either. */
export function Panel({
  recorder,
  onClose,
}: {
  recorder: Recorder;
  onClose: () => void;
}): ReactElement {
  const { cache } = recorder;
  const observation = useObservation(recorder);
  const [view, setView] = useState<(typeof VIEWS)[number]>('Entries');
  const [search, setSearch] = useState('');
  const [{ key, eventId }, select] = useState<Selection>({});
  const body = useRef<HTMLDivElement>(null);
  const counts = { Entries: observation.entries.length, Timeline: observation.events.length };

  function switchView(event: KeyboardEvent<HTMLElement>): void {
    if (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') return;
    event.preventDefault();
    const other = 1 - VIEWS.indexOf(view);
    setView(VIEWS[other]!);
    event.currentTarget.querySelectorAll('button')[other]?.focus();
  }

  function closeDetail(): void {
    select({});
    body.current?.querySelector<HTMLElement>('[role=grid]')?.focus();
  }

  return (
    <>
      <header className="bar">
        <strong>Cache</strong>
        <div role="tablist" aria-label="Views" onKeyDown={switchView}>
          {VIEWS.map((name) => (
            <button
              key={name}
              role="tab"
              aria-selected={name === view}
              aria-controls="view"
              tabIndex={name === view ? 0 : -1}
              onClick={() => setView(name)}
            >
              {name} <b>{formatCount(counts[name])}</b>
            </button>
          ))}
        </div>
        <Stats observation={observation} />
        <button className="close" aria-label="Close cache devtools" onClick={onClose} />
      </header>
      <div ref={body} className="body">
        <div id="view" className="view" role="tabpanel" aria-label={view}>
          {view === 'Entries' ? (
            <EntriesView
              cache={cache}
              observation={observation}
              search={search}
              onSearch={setSearch}
              selectedKey={key}
              onSelect={(key) => select({ key })}
            />
          ) : (
            <TimelineView
              events={observation.events}
              search={search}
              onSearch={setSearch}
              selectedId={eventId}
              onSelect={({ key, id }) => select({ key, eventId: id })}
            />
          )}
        </div>
        {key && (
          <Detail
            key={keyTextOf(key).id}
            cache={cache}
            observation={observation}
            entryKey={key}
            onClose={closeDetail}
          />
        )}
      </div>
    </>
  );
}
