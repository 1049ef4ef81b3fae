import { memo, useMemo, useState, type KeyboardEvent, type ReactElement } from 'react';
import { moveByKey } from './navigation';
import { listValueRows, PAGE_SIZE, type Openings, type ValueRow } from './value-rows';

const INDENT = 14;
const ROWS_PER_PAGE = 10;

function Tree({ label, value }: { label: string; value: unknown }): ReactElement {
  const [openings, setOpenings] = useState<Openings>(() => new Map([['0', PAGE_SIZE]]));
  const [activePath, setActivePath] = useState('0');
  const rows = useMemo(() => listValueRows(value, openings), [value, openings]);
  const indexOf = (path: string): number =>
    Math.max(
      rows.findIndex((row) => row.path === path),
      0,
    );
  const activeAt = indexOf(activePath);

  function activate(row: ValueRow): void {
    const show = (path: string, limit: number): void =>
      setOpenings(new Map(openings).set(path, limit));
    if (row.kind === 'more') {
      show(row.parent, openings.get(row.parent)! + PAGE_SIZE);
      // The line moves down with what it adds; reading goes on from the last member before it.
      setActivePath(rows[rows.indexOf(row) - 1]!.path);
      return;
    }
    setActivePath(row.path);
    if (row.isOpen !== undefined) show(row.path, row.isOpen ? 0 : PAGE_SIZE);
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const { key } = event;
    const row = rows[activeAt]!;
    const toggleKey = row.isOpen ? 'ArrowLeft' : row.isOpen === false && 'ArrowRight';
    if (key === 'Enter' || key === ' ' || key === toggleKey) {
      event.preventDefault();
      return activate(row);
    }
    let index = moveByKey(key, activeAt, rows.length, ROWS_PER_PAGE);
    if (key === 'ArrowLeft') index = indexOf(row.parent);
    if (key === 'ArrowRight' && row.isOpen) index = activeAt + 1;
    if (index === undefined) return;
    event.preventDefault();
    setActivePath(rows[index]!.path);
    event.currentTarget.children[index]?.scrollIntoView?.({ block: 'nearest' });
  }

  return (
    <div
      role="tree"
      aria-label={label}
      aria-activedescendant={`${label}-${activeAt}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      {rows.map((row, index) => (
        <div
          key={row.path}
          id={`${label}-${index}`}
          role="treeitem"
          className={`is-${row.kind}`}
          aria-level={row.depth + 1}
          aria-expanded={row.isOpen}
          aria-selected={index === activeAt}
          style={{ marginLeft: row.depth * INDENT }}
          onClick={() => activate(row)}
        >
          {row.name !== undefined && <span className="name">{row.name}: </span>}
          {row.text}
        </div>
      ))}
    </div>
  );
}

/** Any value as a tree of text that opens level by level. It skips the panel's refreshes. */
export const ValueTree = memo(Tree);
