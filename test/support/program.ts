import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build, type Platform } from 'esbuild';
import { entries } from '../../scripts/entries.ts';

const root = resolve(import.meta.dirname, '../..');

/** Which build of React, and of the package, a program gets. */
export interface Build {
  /** Default: `'production'`. */
  mode?: 'development' | 'production';
  /** Default: 19. */
  react?: 18 | 19;
}

/** Bundles a program with React and the package's source, and returns the script. */
export async function bundle(
  file: string,
  platform: Platform,
  { mode = 'production', react = 19 }: Build = {},
): Promise<string> {
  const modules = join(root, react === 19 ? '' : `test/versions/react${react}`, 'node_modules');
  const { outputFiles } = await build({
    entryPoints: [file],
    bundle: true,
    write: false,
    platform,
    jsx: 'automatic',
    external: ['jsdom'],
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    // The package's `sideEffects: false` does not hold for the programs that test it.
    ignoreAnnotations: true,
    alias: Object.fromEntries([
      ...entries.map(({ specifier, source }) => [specifier, join(root, source)]),
      ...['react', 'react-dom'].map((name) => [name, join(modules, name)]),
    ]),
  });
  return outputFiles[0]!.text;
}

/**
 * Runs a program in a Node process of its own, where it may take over the clock and measure the
 * heap. It gets `input` as JSON in its first argument, and prints its result as JSON.
 */
export async function runProgram<Result>(
  file: string,
  input: unknown,
  options: Build & { nodeFlags?: string[]; signal?: AbortSignal } = {},
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'program-'));
  try {
    const script = join(folder, 'program.cjs');
    await writeFile(script, await bundle(file, 'node', options));
    const running = promisify(execFile)(
      process.execPath,
      [...(options.nodeFlags ?? []), script, JSON.stringify(input)],
      { env: { ...process.env, NODE_PATH: join(root, 'node_modules') }, signal: options.signal },
    );
    running.child.stderr!.pipe(process.stderr);
    return JSON.parse((await running).stdout) as Result;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
