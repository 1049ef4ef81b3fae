import { readFileSync } from 'node:fs';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { expect, inject, test } from 'vitest';
import { root, run } from './install';

test('publint has no error or warning', async () => {
  const tarball = new Uint8Array(readFileSync(inject('tarball'))).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, level: 'warning' });

  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});

test('the types resolve in every module resolution mode', () => {
  expect(run(root, 'npx', '--no', 'attw', inject('tarball'))).toContain('No problems found');
});
