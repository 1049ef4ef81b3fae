import { EVERYONE, HEADLINE_ROWS, ROWS, type Row, type SubjectName } from './catalog';
import type { Results } from './measure';

const TITLES: Record<SubjectName, string> = {
  ours: 'react-keyed-cache',
  tanstack: 'TanStack Query',
  swr: 'SWR',
  floor: 'Floor',
};

export function format(value: number | undefined, unit: Row['unit']): string {
  if (value === undefined) return '–';
  const digits = unit === 'B' ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  const number = value.toLocaleString('en', digits);
  return unit === 'ms' || unit === 'B' ? `${number} ${unit}` : number + unit;
}

function ratio(value: number | undefined, base: number | undefined): string {
  return format(value === undefined || !base ? undefined : value / base, '×');
}

function table(head: string[], lines: string[][]): string {
  if (!lines.length) return '';
  return [head, head.map(() => '---'), ...lines]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

function sideBySide(rows: Row[], subjects: SubjectName[], results: Results): string {
  return table(
    ['Work', ...subjects.map((name) => TITLES[name])],
    rows.map(({ id, label, unit }) => [
      label,
      ...subjects.map((name) => format(results[id]![name], unit)),
    ]),
  );
}

/** How each cost grows at ten times the size. */
function growthTable(results: Results, large: Results): string {
  const lines = ROWS.filter(({ id }) => large[id]).map(({ id, label, unit }) => {
    const cells = (name: SubjectName): string[] => [
      format(large[id]![name], unit),
      ratio(large[id]![name], results[id]![name]),
    ];
    const other = EVERYONE.find((name) => name !== 'ours' && name in large[id]!);
    return [label, ...cells('ours'), other ? `${TITLES[other]}: ${cells(other).join(', ')}` : '–'];
  });
  return table(['Work', 'At ten times the size', 'Growth', 'For comparison'], lines);
}

/** The libraries side by side, then the work that only this package runs, then the growth. */
export function fullReport(results: Results, large: Results): string {
  const rows = ROWS.filter(({ id }) => results[id]);
  const alone = rows.filter(({ id }) => Object.keys(results[id]!).length === 1);
  const compared = rows.filter((row) => !alone.includes(row));
  return [
    sideBySide(compared, EVERYONE, results),
    sideBySide(alone, ['ours'], results),
    growthTable(results, large),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The README's table. */
export function headlineTable(results: Results): string {
  return sideBySide(HEADLINE_ROWS, ['ours', 'tanstack', 'swr'], results);
}

/** The working tree beside another build of the package. */
export function buildsTable(results: Results): string {
  const lines = ROWS.filter(({ id }) => results[id]).map(({ id, label, unit }) => {
    const { ours, other, floor } = results[id]!;
    const figures = [ours, other, floor].map((value) => format(value, unit));
    return [label, ...figures, ratio(ours, other), ratio(ours, floor)];
  });
  return table(['Work', 'This build', 'The other', 'Floor', 'This ÷ other', 'This ÷ floor'], lines);
}
