import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findBrokenLinks } from '../../scripts/docs/links';
import { findUnexplained, messagesIn } from '../../scripts/docs/messages';
import { findUnexported, findUnlisted } from '../../scripts/docs/reference';
import { listExports } from '../../scripts/docs/surface';

const folder = mkdtempSync(join(tmpdir(), 'docs-checks-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, text) {
  const path = join(folder, name);
  writeFileSync(path, text);
  return path;
}

describe('the reference', () => {
  const SOURCE = `
    interface Hidden { inherited?: number }
    export interface Options extends Hidden { ttl?: number; mode?: 'fast' | 'slow' }
    export interface MoreOptions extends Options { extra?: boolean }
    export type State = { status: 0 } | { status: 1; error: unknown };
    export function read(options: Options, call: { inline?: boolean }): void {}`;
  const text = [
    '## `read(options, { inline })`',
    'Types: `Options`.',
    '| `ttl`, `inherited` | times |',
    "| `mode` | `'fast'` or `'slow'` |",
    '## `MoreOptions`',
    '| `extra`, `inherited` | on top of `ttl` |',
    '## `State`',
    '| `status` | see `error` |',
    '| `error` | a failure |',
    '## `react-keyed-cache/tabs`',
    '| `sync()` | links tabs |',
  ].join('\n');
  let exported;

  beforeAll(() => {
    exported = listExports([
      { specifier: 'react-keyed-cache', source: write('main.ts', SOURCE) },
      { specifier: 'react-keyed-cache/tabs', source: write('tabs.ts', 'export const sync = 1;') },
    ]);
  }, 60_000);

  test('passes when it lists everything', () => {
    expect(findUnlisted(exported, [{ path: 'api.md', text }])).toEqual([]);
  });

  test('fails with a type that is no longer exported', () => {
    const page = { path: 'api.md', text: '## Reads\nTypes: `Options`, `Gone` (for `read`).' };
    expect(findUnexported(exported, [page])).toEqual([expect.stringContaining('lists Gone of')]);
  });

  test.each([
    ['a function', 'read(', 'out read of'],
    ['a type', 'Types:', 'out Options of'],
    ['an option that another section mentions', '`ttl`, ', '"ttl"'],
    ['an option from a type that is not exported', '`inherited`', '"inherited"'],
    ['an option with no type of its own', 'inline', '"inline"'],
    ["one of an option's values", "`'slow'`", '"slow"'],
    ['a field of one case of a union', '| `error` |', '"error"'],
    ["an export's import path", '/tabs', 'out sync of'],
  ])('fails without %s', (_, cut, problem) => {
    const problems = findUnlisted(exported, [{ path: 'api.md', text: text.replace(cut, '') }]);
    expect(problems).toEqual([expect.stringContaining(problem)]);
  });
});

describe('the troubleshooting page', () => {
  const check = (code, text, hasInterfaceText = false) =>
    findUnexplained(messagesIn('a.ts', code, hasInterfaceText), { path: 'page.md', text });

  test.each([
    ["throw new Error('No such key.')", '`No such key`', 'No such key'],
    ['warnOnce(`Key ${key} is ` + "too long")', '`Key … is too long`', '`Key … is` `too long`'],
    ["const reason = 'it has no id'; fail(reason)", '`it has\nno id`', '`it has no key`'],
    ["fail(`${a ? 'A value' : b} was lost`)", '`A value was lost`', '`… was lost`'],
    [
      "fail('Bad key' + (process.env.NODE_ENV !== 'production' ? ', a hint' : ''))",
      '`Bad key`',
      '',
    ],
  ])('must quote %s', (code, enough, tooLittle) => {
    expect(check(code, enough)).toEqual([]);
    expect(check(code, tooLittle)).toHaveLength(1);
  });

  test('needs only what a user interface prints, not its labels', () => {
    const code = "const label = 'Clear all'; console.error('No panel');";
    expect(check(code, '', true)).toEqual(['a.ts:1: page.md leaves out `No panel`']);
  });
});

describe('links', () => {
  write('other.md', '# `cached(name, fn?)`\n## Limits\n## Limits\n```sh\n# comment\n```\n');
  const check = (text) => findBrokenLinks({ path: join(folder, 'page.md'), text });

  test.each([
    '[a](other.md#cachedname-fn) [b](other.md#limits-1) [c](.)',
    '# Here\n[a](#here) [b](https://example.com/#gone)',
    '`[a](gone.md)`\n```\n[b](gone.md)\n```',
  ])('accepts %j', (text) => expect(check(text)).toEqual([]));

  test.each([
    ['\n[a](gone.md)', ':2: gone.md leads to no file'],
    ['[a]: gone.md', 'no file'],
    ['<img src="gone.png">', 'no file'],
    ['[`a`](other.md#limits-2)', 'no heading'],
    ['[a](other.md#comment)', 'no heading'],
    ['[a](#limits)', 'no heading'],
  ])('refuses %j', (text, problem) => {
    expect(check(text)).toEqual([expect.stringContaining(problem)]);
  });
});
