import type { Results } from './measure';
import { ROWS, type Row } from './rows';

type Figures = Results[string];

export function format(value: number | undefined, unit: string): string {
  if (value === undefined) return '–';
  const digits = unit === 'B' ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return `${value.toLocaleString('en', digits)}${unit === '×' ? '' : ' '}${unit}`;
}

function table(head: string[], lines: string[][]): string {
  return [head, head.map(() => '---'), ...lines]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

function judge(row: Row, { ours = NaN, tanstack, swr, floor = NaN }: Figures): string {
  const betterPeer = Math.min(tanstack ?? Infinity, swr ?? Infinity);
  const verdict = (isMet: boolean, target: string, actual?: number): string =>
    `${target}: ${isMet ? 'met' : '**missed**'}${actual ? ` (${format(actual, '×')})` : ''}`;
  return [
    row.faster &&
      verdict(betterPeer / ours >= row.faster, `${row.faster}× faster`, betterPeer / ours),
    row.ofFloor && verdict(ours / floor <= row.ofFloor, `${row.ofFloor}× the floor`, ours / floor),
    row.atMost && verdict(ours <= row.atMost, format(row.atMost, 'B')),
  ]
    .filter(Boolean)
    .join('; ');
}

/** The libraries side by side, with each target and whether it is met. */
export function comparisonTable(results: Results): string {
  const lines = ROWS.filter(({ id }) => results[id]).map((row) => {
    const figures = results[row.id]!;
    const { ours, tanstack, swr, floor } = figures;
    return [
      row.label,
      ...[ours, tanstack, swr, floor].map((value) => format(value, row.unit)),
      judge(row, figures),
    ];
  });
  return table(['Work', 'react-keyed-cache', 'TanStack Query', 'SWR', 'Floor', 'Target'], lines);
}

/** How each cost grows with ten times the entries and readers. */
export function growthTable(results: Results, large: Results): string {
  const lines = ROWS.filter(({ id }) => large[id]).map(({ id, label, unit }) => {
    const growth = (name: 'ours' | 'floor'): string => {
      const value = large[id]?.[name];
      return format(value && value / results[id]![name]!, '×');
    };
    return [label, format(large[id]?.ours, unit), growth('ours'), growth('floor')];
  });
  return table(['Work', 'At ten times the size', 'Growth', "The floor's growth"], lines);
}

/** The same entries in one store and in ten, which tells the cost of a store's size from the heap's. */
export function spreadTable(results: Results): string {
  const labels = { fill: 'Write 200,000 new entries', group: 'Invalidate one group by prefix' };
  const lines = Object.entries(labels).map(([figure, label]) => [
    label,
    ...['oneStore', 'tenStores'].map((name) => format(results[`${name}.${figure}`]?.ours, 'ms')),
  ]);
  return table(['Work', 'One store of 200,000', 'Ten stores of 20,000'], lines);
}

/** The working tree beside another build of the package. */
export function buildsTable(results: Results): string {
  const lines = ROWS.filter(({ id }) => results[id]).map(({ id, label, unit }) => {
    const { ours, other, floor } = results[id]!;
    return [
      label,
      ...[ours, other, floor].map((value) => format(value, unit)),
      ...[other, floor].map((value) => format(ours && value && ours / value, '×')),
    ];
  });
  return table(['Work', 'This build', 'The other', 'Floor', 'This ÷ other', 'This ÷ floor'], lines);
}
