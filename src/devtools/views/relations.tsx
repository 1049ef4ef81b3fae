import { memo, useState, type ReactElement } from 'react';
import type { EntryInfo, KeyParts } from '../../index';
import { Badge } from '../controls/badges';
import { Action } from '../controls/pane';
import { ValueTree } from '../controls/value-tree';
import type { Observation } from '../recording/use-observation';
import { formatCount } from '../text/format';
import { keyTextOf } from '../text/key-text';
import { statusOf } from '../text/status';

/** Each link is a tab stop, so few are shown at a time. */
const LINKS_PER_PAGE = 20;

interface EntryLinksProps {
  title: string;
  keys: readonly KeyParts[];
  observation: Observation;
  onFollow: (key: KeyParts) => void;
}

/** Other entries, each with its status and a link to it. Nothing if there are none. */
export function EntryLinks(props: EntryLinksProps): ReactElement | null {
  const { title, keys, observation, onFollow } = props;
  const [limit, setLimit] = useState(LINKS_PER_PAGE);
  if (!keys.length) return null;

  const shown = new Set(keys.slice(0, limit));
  const infos = new Map<KeyParts, EntryInfo>();
  for (const info of observation.entries) if (shown.has(info.key)) infos.set(info.key, info);
  const left = keys.length - shown.size;

  return (
    <>
      <h3>
        {title} <b>{formatCount(keys.length)}</b>
      </h3>
      <ul className="links" aria-label={title}>
        {[...shown].map((key) => {
          const { id, label } = keyTextOf(key);
          const info = infos.get(key);
          return (
            <li key={id}>
              <Badge word={info ? statusOf(info, observation.now) : 'empty'} />
              <button className="link" title={label} onClick={() => onFollow(key)}>
                {label}
              </button>
            </li>
          );
        })}
      </ul>
      {keys.length > LINKS_PER_PAGE && (
        <Action
          name={`Show more (${formatCount(left)} left)`}
          onPress={left ? () => setLimit(limit + LINKS_PER_PAGE) : undefined}
        />
      )}
    </>
  );
}

function RecordIds({ records }: { records: NonNullable<EntryInfo['records']> }): ReactElement {
  const idsByEntity = Object.create(null) as Record<string, Array<string | number>>;
  for (const { entity, id } of records) (idsByEntity[entity] ??= []).push(id);
  return (
    <>
      <h3>
        Records <b>{formatCount(records.length)}</b>
      </h3>
      <ValueTree label="Records" value={idsByEntity} />
    </>
  );
}

/** The ids of an entry's records, by entity. They are grouped again only when the list changes. */
export const Records = memo(RecordIds);
