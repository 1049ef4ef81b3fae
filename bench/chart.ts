import { HEADLINE_ROWS } from './catalog';
import type { ContenderName, Results } from './measure';
import { format } from './report';

const BARS: Array<[ContenderName, string, string]> = [
  ['ours', 'react-keyed-cache', '#2563eb'],
  ['tanstack', 'TanStack Query', '#94a3b8'],
  ['swr', 'SWR', '#cbd5e1'],
];
const [PANEL_WIDTH, PANEL_HEIGHT, LABEL_WIDTH, BAR_WIDTH] = [400, 104, 124, 190];

/** Draws a panel of bars, each to its own scale, for every headline figure. */
export function drawChart(results: Results): string {
  const panels = HEADLINE_ROWS.map(({ id, label, unit }, index) => {
    const values = BARS.map(([name]) => results[id]![name]!);
    const bars = BARS.map(([, name, colour], bar) => {
      const width = Math.max(1, Math.round((BAR_WIDTH * values[bar]!) / Math.max(...values)));
      const y = 22 + bar * 20;
      return (
        `<text y="${y}">${name}</text>` +
        `<rect x="${LABEL_WIDTH}" y="${y - 11}" width="${width}" height="14" rx="2" fill="${colour}"/>` +
        `<text x="${LABEL_WIDTH + width + 6}" y="${y}">${format(values[bar], unit)}</text>`
      );
    });
    const [x, y] = [20 + (index % 2) * PANEL_WIDTH, 30 + (index >> 1) * PANEL_HEIGHT];
    return `<g transform="translate(${x} ${y})"><text font-weight="600" font-size="14">${label.replaceAll('`', '')}</text>${bars.join('')}</g>`;
  });
  const size = `0 0 ${2 * PANEL_WIDTH + 20} ${Math.ceil(HEADLINE_ROWS.length / 2) * PANEL_HEIGHT + 10}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${size}" font-family="system-ui, sans-serif" font-size="12" fill="#0f172a">`,
    '<title>Time, heap and bundle size beside TanStack Query and SWR. Shorter is better.</title>',
    '<rect width="100%" height="100%" rx="8" fill="#fff"/>',
    ...panels,
    '</svg>\n',
  ].join('\n');
}
