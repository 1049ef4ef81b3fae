import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { evaluate } from './evaluate';

const app = inject('app');
const dist = join(app, 'node_modules/react-keyed-cache/dist');

describe.each(['import', 'require'])('through %s', (format) => {
  test('/core works where React is not installed', () => {
    const bare = join(inject('scratch'), `no-react-${format}`);
    for (const name of ['react-keyed-cache', 'devalue']) {
      const path = join('node_modules', name);
      cpSync(join(app, path), join(bare, path), { recursive: true });
    }
    const code = `const { cached } = await load('react-keyed-cache/core');
      const hasReact = await load('react').then(() => true, () => false);
      return { hasReact, value: await cached('double', async (n) => n * 2)(21) };`;

    expect(evaluate(format, code, bare)).toEqual({ hasReact: false, value: 42 });
  });

  test('the main entry and /core share their functions', () => {
    const code = `const main = await load('react-keyed-cache');
      const core = await load('react-keyed-cache/core');
      return Object.keys(core).filter((name) => main[name] !== core[name]);`;

    expect(evaluate(format, code)).toEqual([]);
  });

  test('a snapshot makes the round trip through text', () => {
    const code = `const core = await load('react-keyed-cache/core');
      const [from, to] = [core.createCache(), core.createCache()];
      from.set('ids', new Set([1, 2]));
      core.hydrate(to, core.parseSnapshot(core.serializeSnapshot(core.dehydrate(from))));
      return [...to.get('ids')];`;

    expect(evaluate(format, code)).toEqual([1, 2]);
  });
});

test('one store serves both formats', () => {
  const code = `const imported = await import('react-keyed-cache');
    const required = require('react-keyed-cache');
    imported.cache.set('written', 'by import');
    return [imported.createCache === required.createCache, required.cache.get('written')];`;

  expect(evaluate('import', code)).toEqual([false, 'by import']);
});

test("'use client' opens the client entries and appears nowhere else", () => {
  const directiveLines = readdirSync(dist)
    .filter((file) => /\.c?js$/.test(file))
    .flatMap((file) =>
      readFileSync(join(dist, file), 'utf8')
        .split('\n')
        .flatMap((line, index) =>
          /^\s*['"]use client['"]/.test(line) ? `${file}:${index + 1}` : [],
        ),
    );

  expect(directiveLines.sort()).toEqual(
    ['devtools', 'index', 'next'].flatMap((name) => [`${name}.cjs:1`, `${name}.js:1`]),
  );
});

test.each(['js', 'cjs'])('the react-server entry (.%s) imports the client entry', (extension) => {
  const code = readFileSync(join(dist, `index.react-server.${extension}`), 'utf8');

  expect(code).toContain(`'./index.${extension}'`);
});

test("the copy of devalue in the CommonJS build comes with devalue's licence", () => {
  expect(existsSync(join(dist, 'devalue.LICENSE'))).toBe(true);
});
