import {
  useLayoutEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { moveByKey } from './navigation';

const ROW_HEIGHT = 26;
const SPARE_ROWS = 8;

/** One column of a table. */
export interface Column<Row> {
  /** The heading; in lower case, also the class of its cells. */
  title: string;
  render: (row: Row) => ReactNode;
  /** Present if the column can be sorted by. */
  sortBy?: (row: Row) => string | number;
}

/** The column that a table is sorted by. */
export interface Order {
  title: string;
  isDescending: boolean;
}

interface TableProps<Row> {
  label: string;
  columns: ReadonlyArray<Column<Row>>;
  rows: readonly Row[];
  idOf: (row: Row) => string | number;
  selectedId: string | number | undefined;
  onSelect: (row: Row) => void;
  /** Shown in place of rows when there are none. */
  empty: string;
  /** Names what the rows are narrowed to. When it changes, the table scrolls to the top. */
  scope: string;
  order?: Order;
  onSort?: (order: Order) => void;
  /** Whether rows come or go at the top, and must not move those that the user scrolled to. */
  isFeed?: boolean;
}

function Heading({
  title,
  order,
  onSort,
}: Pick<TableProps<never>, 'order' | 'onSort'> & { title: string }): ReactElement {
  const direction = order?.isDescending ? 'descending' : 'ascending';
  const sort = order?.title === title ? direction : undefined;
  const toggle = (): void => onSort?.({ title, isDescending: sort === 'ascending' });
  return (
    <div role="columnheader" className={title.toLowerCase()} aria-sort={sort}>
      {onSort ? <button onClick={toggle}>{title}</button> : title}
    </div>
  );
}

/** Returns the height that a table has for rows, below its headings. */
function roomIn(scroller: HTMLElement): number {
  return Math.max(scroller.clientHeight - ROW_HEIGHT, ROW_HEIGHT);
}

/** Scrolls just far enough to show a row, and returns how many rows are then above the view. */
function reveal(scroller: HTMLElement, index: number): number {
  const top = index * ROW_HEIGHT;
  const least = top + ROW_HEIGHT - roomIn(scroller);
  scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, least), top);
  return Math.floor(scroller.scrollTop / ROW_HEIGHT);
}

/** A table that renders only the rows in view, and is one tab stop with the arrow keys inside. */
export function Table<Row>(props: TableProps<Row>): ReactElement {
  const { label, columns, rows, idOf, selectedId, onSelect, order, onSort, isFeed, scope } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const previousRows = useRef(rows);
  const previousId = useRef(selectedId);
  const [scrolledRows, setScrolledRows] = useState(0);

  useLayoutEffect(() => {
    const element = scroller.current!;
    const index = Math.floor(element.scrollTop / ROW_HEIGHT);
    const anchor = isFeed && element.scrollTop > 0 && previousRows.current[index];
    previousRows.current = rows;
    const movedTo = anchor ? rows.findIndex((row) => idOf(row) === idOf(anchor)) : -1;
    if (movedTo < 0 || movedTo === index) return;
    element.scrollTop += (movedTo - index) * ROW_HEIGHT;
    setScrolledRows(movedTo);
  }, [rows, isFeed, idOf]);

  useLayoutEffect(() => {
    const element = scroller.current!;
    if (!element.scrollTop) return;
    element.scrollTop = 0;
    setScrolledRows(0);
  }, [scope, order]);

  // A row may be selected from outside the table, as by a link to an input.
  useLayoutEffect(() => {
    if (previousId.current === selectedId) return;
    previousId.current = selectedId;
    const index = rows.findIndex((row) => idOf(row) === selectedId);
    if (index >= 0) setScrolledRows(reveal(scroller.current!, index));
  }, [rows, idOf, selectedId]);

  // The window's height bounds the table's, which saves measuring it.
  const rowsInView = Math.ceil(innerHeight / ROW_HEIGHT);
  const start = Math.max(Math.min(scrolledRows, rows.length - rowsInView) - SPARE_ROWS, 0);
  const shown = rows.slice(start, start + rowsInView + 2 * SPARE_ROWS);
  const isSelected = (row: Row): boolean => idOf(row) === selectedId;
  const selectedAt = shown.findIndex(isSelected);

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const element = event.currentTarget;
    const pageSize = Math.floor(roomIn(element) / ROW_HEIGHT);
    const index = moveByKey(event.key, rows.findIndex(isSelected), rows.length, pageSize);
    if (index === undefined) return;
    event.preventDefault();
    setScrolledRows(reveal(element, index));
    onSelect(rows[index]!);
  }

  return (
    <div className="table">
      <div
        ref={scroller}
        role="grid"
        aria-label={label}
        aria-rowcount={rows.length + 1}
        aria-activedescendant={selectedAt < 0 ? undefined : `row-${start + selectedAt}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onScroll={(event) =>
          setScrolledRows(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))
        }
      >
        <div role="row" className="headings" aria-rowindex={1} style={{ height: ROW_HEIGHT }}>
          {columns.map(({ title, sortBy }) => (
            <Heading key={title} title={title} order={order} onSort={sortBy && onSort} />
          ))}
        </div>
        <div
          role="rowgroup"
          style={{ height: rows.length * ROW_HEIGHT, paddingTop: start * ROW_HEIGHT }}
        >
          {shown.map((row, offset) => (
            <div
              key={idOf(row)}
              id={`row-${start + offset}`}
              role="row"
              aria-rowindex={start + offset + 2}
              aria-selected={offset === selectedAt}
              style={{ height: ROW_HEIGHT }}
              onClick={() => onSelect(row)}
            >
              {columns.map(({ title, render }) => (
                <div key={title} role="gridcell" className={title.toLowerCase()}>
                  {render(row)}
                </div>
              ))}
            </div>
          ))}
        </div>
      </div>
      {!rows.length && <p className="empty">{props.empty}</p>}
    </div>
  );
}
