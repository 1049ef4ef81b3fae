import { transform } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, inject, test } from 'vitest';
import { shortNames } from '../../scripts/short-names';

function textsIn(folder: string, suffix: string) {
  const path = join(inject('app'), 'node_modules', folder);
  const files = readdirSync(path).filter((file) => file.endsWith(suffix));
  return files.map((file) => readFileSync(join(path, file), 'utf8'));
}

async function propertiesOf(code: string) {
  const { mangleCache } = await transform(code, { mangleProps: /./, mangleCache: {} });
  return Object.keys(mangleCache);
}

/** The names of members in declarations. A tuple's label looks like one, but is no property. */
function membersOf(declarations: string) {
  const names: string[] = [];
  function visit(node: ts.Node) {
    if ((ts.isTypeElement(node) || ts.isClassElement(node)) && node.name) {
      names.push(ts.isStringLiteral(node.name) ? node.name.text : node.name.getText());
    }
    node.forEachChild(visit);
  }
  visit(ts.createSourceFile('types.d.ts', declarations, ts.ScriptTarget.Latest, true));
  return names;
}

const shortened = (names: string[]) => names.filter((name) => Object.hasOwn(shortNames, name));

test('the build renames no property that devalue uses', async () => {
  const used = (await Promise.all(textsIn('devalue/src', '.js').map(propertiesOf))).flat();

  expect(used).toContain('flags');
  expect(shortened(used)).toEqual([]);
});

test('the build renames no property of a public type', () => {
  const declared = textsIn('react-keyed-cache/dist', '.d.ts').flatMap(membersOf);

  expect(declared).toEqual(expect.arrayContaining(['gcTime', 'prefetch']));
  expect(shortened(declared)).toEqual([]);
});
