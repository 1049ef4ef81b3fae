// Usage: node scripts/install-missing.js <directory>...
// Installs from the lockfile in each directory that lacks a dependency. It imports nothing from
// node_modules, because it runs on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * @param {string} directory
 * @returns {{ version?: string, dependencies?: object, devDependencies?: object }}
 */
function readManifest(directory) {
  const file = join(directory, 'package.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/**
 * Whether every dependency is there, and every pinned one at its version.
 * @param {string} directory
 * @returns {boolean}
 */
function isInstalled(directory) {
  const { dependencies, devDependencies } = readManifest(directory);
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, wanted]) => {
    const { version } = readManifest(join(directory, 'node_modules', name));
    return /^\d+\.\d+\.\d+$/.test(wanted) ? version === wanted : version !== undefined;
  });
}

// No dependency needs an install script, and our own `prepare` would build for nothing.
const install = 'npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund';

for (const directory of process.argv.slice(2)) {
  if (isInstalled(directory)) continue;
  console.log(`Installing the dependencies of ${join(directory, 'package.json')}`);
  const { status } = spawnSync(install, {
    cwd: directory,
    shell: true,
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}
