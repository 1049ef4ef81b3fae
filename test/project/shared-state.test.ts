import { cache } from 'react-keyed-cache/core';
import { expect, test } from 'vitest';
import { name, version } from '../../package.json';

// Copies of one release share a store. Those of two must not, since their internals may differ.
test('the symbol in src/store/shared.ts follows the version in package.json', () => {
  cache.set('key', 1);

  const symbols = Object.getOwnPropertySymbols(globalThis).map((symbol) => Symbol.keyFor(symbol));
  expect(symbols.filter((key) => key?.startsWith(`${name}@`))).toEqual([`${name}@${version}`]);
});
