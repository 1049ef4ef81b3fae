import type { ReactElement, ReactNode } from 'react';
import type { Cache, EntryInfo, KeyParts } from '../../index';
import { Badge, Tags } from '../controls/badges';
import { Action, Facts, Pane } from '../controls/pane';
import { ValueTree } from '../controls/value-tree';
import type { RecordedEvent } from '../recording/recorder';
import type { Observation } from '../recording/use-observation';
import { explain } from '../text/explain';
import { formatCount, formatTime } from '../text/format';
import { keyTextOf } from '../text/key-text';
import { ageOf, expiryOf, ownTagsOf, statusOf } from '../text/status';
import { EntryLinks, Records } from './relations';

const MAX_HISTORY = 50;

function factsOf(info: EntryInfo, now: number): Record<string, ReactNode> {
  const tags = ownTagsOf(info);
  return {
    Status: <Badge word={statusOf(info, now)} />,
    Readers: info.readers,
    Age: ageOf(info, now),
    Expires: expiryOf(info, now),
    ...(tags.length > 0 && { Tags: <Tags tags={tags} /> }),
  };
}

function Contents({ info }: { info: EntryInfo }): ReactElement {
  return (
    <>
      {info.status === 'error' && (
        <>
          <h3>Error</h3>
          <ValueTree label="Error" value={info.error} />
        </>
      )}
      <h3>Value</h3>
      {info.isOptimistic && (
        <p>
          <Badge word="optimistic" /> Readers see pending changes on top of this confirmed value.
        </p>
      )}
      {info.hasValue ? <ValueTree label="Value" value={info.value} /> : <p>No value.</p>}
    </>
  );
}

function History({ events }: { events: readonly RecordedEvent[] }): ReactElement {
  if (!events.length) return <p>Nothing since recording began.</p>;
  const older = events.length - MAX_HISTORY;
  return (
    <>
      <ol aria-label="History">
        {events.slice(0, MAX_HISTORY).map((event) => (
          <li key={event.id}>
            <time>{formatTime(event.time)}</time> <Badge word={event.type} />{' '}
            <span>{explain(event)}</span>
          </li>
        ))}
      </ol>
      {older > 0 && <p>The timeline has {formatCount(older)} more.</p>}
    </>
  );
}

interface EntryDetailProps {
  cache: Cache;
  observation: Observation;
  entryKey: KeyParts;
  /** Whether it was opened by a link in another entry's pane, which had the focus. */
  takesFocus: boolean | undefined;
  onFollow: (key: KeyParts) => void;
  onClose: () => void;
}

/** All about one key. It outlasts the entry, so that the history can say where that went. */
export function EntryDetail(props: EntryDetailProps): ReactElement {
  const { cache, observation, entryKey } = props;
  const { id, label } = keyTextOf(entryKey);
  const isThis = (key: KeyParts): boolean => keyTextOf(key).id === id;
  const info = observation.entries.find(({ key }) => isThis(key));
  const dependents = observation.entries.filter(({ inputs }) => inputs?.some(isThis));
  const events = observation.events.filter(({ key, type }) =>
    key ? isThis(key) : type === 'clear',
  );
  const filter = { key: entryKey, exact: true };
  const links = { observation, onFollow: props.onFollow };

  return (
    <Pane subject="entry" title={label} takesFocus={props.takesFocus} onClose={props.onClose}>
      <div className="actions">
        <Action name="Invalidate" onPress={info && (() => void cache.invalidate(filter))} />
        <Action name="Remove" onPress={info && (() => cache.remove(filter))} />
        <Action name="Log to console" onPress={info && (() => console.log(label, info))} />
      </div>
      {info ? <Facts facts={factsOf(info, observation.now)} /> : <p>No longer in the cache.</p>}
      <EntryLinks title="Inputs" keys={info?.inputs ?? []} {...links} />
      <EntryLinks title="Input of" keys={dependents.map(({ key }) => key)} {...links} />
      {!!info?.records?.length && <Records records={info.records} />}
      {info && <Contents info={info} />}
      <h3>History</h3>
      <History events={events} />
    </Pane>
  );
}
