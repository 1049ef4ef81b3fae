import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, inject, test } from 'vitest';
import { copyProject, installApp, mainJobReport, run } from './install';

test.each([
  ['as ES modules', 'esm.mjs'],
  ['as CommonJS', 'commonjs.cjs'],
  ['with an imported hook and a required store', 'mixed.mjs'],
  ['with a required hook and an imported store', 'mixed-reversed.mjs'],
])('the tarball loads, renders and invalidates %s', (_how, script) => {
  expect(JSON.parse(run(inject('app'), 'node', script))).toEqual(mainJobReport);
});

test('installed from a git URL, the package builds itself and does the same', () => {
  const repository = join(inject('scratch'), 'repository');
  const app = join(inject('scratch'), 'git-app');
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  copyProject(repository);
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Copy');

  installApp(app, `git+${pathToFileURL(repository)}`);

  expect(JSON.parse(run(app, 'node', 'esm.mjs'))).toEqual(mainJobReport);
  expect(JSON.parse(run(app, 'node', 'commonjs.cjs'))).toEqual(mainJobReport);
});
