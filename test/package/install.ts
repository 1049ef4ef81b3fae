import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The root of the checkout. */
export const root = resolve(import.meta.dirname, '../..');

// `npm run` passes its own settings down, the checkout's location among them.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle)_|npm_config_local_prefix$|NODE_ENV$)/.test(name),
  ),
);

/** Runs a program and returns what it printed. A failure throws with all of its output. */
export function run(cwd: string, program: string, ...args: string[]): string {
  const options = { cwd, env, encoding: 'utf8', timeout: 540_000 } as const;
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (status === 0) return stdout.trim();
  throw new Error(`${program} ${args.join(' ')} failed:\n${error ?? stdout + stderr}`);
}

/** Copies what the build needs, so that packing leaves the checkout's dist/ alone. */
export function copyProject(directory: string): void {
  const paths = ['src', 'scripts', 'tsconfig.json', 'tsup.config.ts', 'LICENSE'];
  for (const path of [...paths, 'package.json', 'package-lock.json', '.npmrc', '.gitignore']) {
    cpSync(join(root, path), join(directory, path), { recursive: true });
  }
}

/**
 * Builds and packs a copy of the project in `directory`, and returns the tarball's path.
 * PACKAGE_TARBALL names one that is packed already.
 */
export function pack(directory: string): string {
  if (process.env.PACKAGE_TARBALL) return process.env.PACKAGE_TARBALL;
  copyProject(directory);
  symlinkSync(join(root, 'node_modules'), join(directory, 'node_modules'));
  run(directory, 'npm', 'pack');
  return join(
    directory,
    readdirSync(directory).find((file) => file.endsWith('.tgz'))!,
  );
}

/** Creates the small app of ./app in `directory` and installs the package into it from `source`. */
export function installApp(directory: string, source: string, ...extras: string[]): void {
  const { devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const others = ['react', 'react-dom', 'jsdom'].map((name) => `${name}@${devDependencies[name]}`);
  cpSync(join(import.meta.dirname, 'app'), directory, { recursive: true });
  writeFileSync(join(directory, 'package.json'), '{ "private": true }');
  run(directory, 'npm', 'install', '--prefer-offline', '--no-audit', source, ...others, ...extras);
}

/** What app/main-job.cjs reports when reading and invalidating work. */
export const mainJobReport = { screens: ['loading', 'answer 1', 'answer 2'], requests: 2 };
