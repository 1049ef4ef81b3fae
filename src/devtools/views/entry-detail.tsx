import type { ReactElement } from 'react';
import type { Cache, EntryInfo, KeyParts } from '../../index';
import { Badge, Tags } from '../controls/badges';
import { ValueTree } from '../controls/value-tree';
import type { RecordedEvent } from '../recording/recorder';
import type { Observation } from '../recording/use-observation';
import { explain } from '../text/explain';
import { formatCount, formatTime } from '../text/format';
import { keyTextOf } from '../text/key-text';
import { ageOf, expiryOf, statusOf } from '../text/status';

const MAX_HISTORY = 50;

function Facts({ info, now }: { info: EntryInfo; now: number }): ReactElement {
  const facts = {
    Status: <Badge word={statusOf(info, now)} />,
    Readers: info.readers,
    Age: ageOf(info, now),
    Expires: expiryOf(info, now),
    ...(info.tags.length > 0 && { Tags: <Tags tags={info.tags} /> }),
  };
  return (
    <dl className="facts">
      {Object.entries(facts).map(([name, fact]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{fact}</dd>
        </div>
      ))}
    </dl>
  );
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

interface DetailProps {
  cache: Cache;
  observation: Observation;
  entryKey: KeyParts;
  onClose: () => void;
}

/** All about one key. It outlasts the entry, so that the history can say where that went. */
export function Detail({ cache, observation, entryKey, onClose }: DetailProps): ReactElement {
  const { id, label } = keyTextOf(entryKey);
  const isThis = (key: KeyParts): boolean => keyTextOf(key).id === id;
  const info = observation.entries.find(({ key }) => isThis(key));
  const events = observation.events.filter(({ key, type }) =>
    key ? isThis(key) : type === 'clear',
  );

  const filter = { key: entryKey, exact: true };
  const actions = {
    Invalidate: () => void cache.invalidate(filter),
    Remove: () => cache.remove(filter),
    'Log to console': () => console.log(label, info),
  };

  return (
    <section className="detail" aria-label="Selected entry">
      <header>
        <h2>{label}</h2>
        <button className="close" aria-label="Close entry" onClick={onClose} />
      </header>
      <div className="actions">
        {Object.entries(actions).map(([name, action]) => (
          // Not `disabled`, which would drop the keyboard's focus when Remove is pressed.
          <button key={name} aria-disabled={!info} onClick={info && action}>
            {name}
          </button>
        ))}
      </div>
      {info ? <Facts info={info} now={observation.now} /> : <p>No longer in the cache.</p>}
      {info && <Contents info={info} />}
      <h3>History</h3>
      <History events={events} />
    </section>
  );
}
