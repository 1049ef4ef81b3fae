import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Returns the path that an environment variable gives, or else the first of `names` on PATH. */
export function findProgram(variable: string, ...names: string[]): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const program = process.env[variable] ?? onPath.find((path) => existsSync(path));
  if (program) return program;
  throw new Error(`No \`${names[0]}\` on PATH. Install it, or set ${variable}.`);
}
