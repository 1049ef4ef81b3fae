import { useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import type { KeyParts, PendingMutation } from '../../index';
import type { Recorder } from '../recording/recorder';
import { useObservation } from '../recording/use-observation';
import { formatCount } from '../text/format';
import { keyTextOf } from '../text/key-text';
import { EntriesView } from '../views/entries-view';
import { EntryDetail } from '../views/entry-detail';
import { MutationDetail } from '../views/mutation-detail';
import { MutationsView } from '../views/mutations-view';
import { TimelineView } from '../views/timeline-view';
import { Stats } from './stats';

const VIEWS = ['Entries', 'Timeline', 'Mutations'] as const;
const STEPS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowRight: 1 };

interface Selection {
  key?: KeyParts;
  eventId?: number;
  /** Whether the key was reached by a link in another entry's pane. */
  isLinked?: boolean;
}

/** The open panel: its views, and the entry or mutation that is selected. */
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
  const [{ key, eventId, isLinked }, select] = useState<Selection>({});
  const [mutation, selectMutation] = useState<PendingMutation>();
  const body = useRef<HTMLDivElement>(null);
  const counts = {
    Entries: observation.entries.length,
    Timeline: observation.events.length,
    Mutations: observation.mutations.length,
  };
  const searchProps = { search, onSearch: setSearch };

  function show(name: typeof view): void {
    setView(name);
    // The pane may mount again, and must then leave the focus on the tab.
    select({ key, eventId });
  }

  function switchView(event: KeyboardEvent<HTMLElement>): void {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const other = (VIEWS.indexOf(view) + step + VIEWS.length) % VIEWS.length;
    show(VIEWS[other]!);
    event.currentTarget.querySelectorAll('button')[other]?.focus();
  }

  function closeDetail(): void {
    if (view === 'Mutations') selectMutation(undefined);
    else select({});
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
              onClick={() => show(name)}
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
          {view === 'Entries' && (
            <EntriesView
              {...searchProps}
              cache={cache}
              observation={observation}
              selectedKey={key}
              onSelect={(key) => select({ key })}
            />
          )}
          {view === 'Timeline' && (
            <TimelineView
              {...searchProps}
              events={observation.events}
              selectedId={eventId}
              onSelect={({ key, id }) => select({ key, eventId: id })}
            />
          )}
          {view === 'Mutations' && (
            <MutationsView
              {...searchProps}
              mutations={observation.mutations}
              selectedId={mutation?.id}
              onSelect={selectMutation}
            />
          )}
        </div>
        {view !== 'Mutations' && key && (
          <EntryDetail
            key={keyTextOf(key).id}
            cache={cache}
            observation={observation}
            entryKey={key}
            takesFocus={isLinked}
            onFollow={(key) => select({ key, isLinked: true })}
            onClose={closeDetail}
          />
        )}
        {view === 'Mutations' && mutation && (
          <MutationDetail
            key={mutation.id}
            cache={cache}
            mutations={observation.mutations}
            selected={mutation}
            onClose={closeDetail}
          />
        )}
      </div>
    </>
  );
}
