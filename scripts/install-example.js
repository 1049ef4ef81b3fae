// Usage, in an example's directory: node ../../scripts/install-example.js [tarball]
// Installs the example's dependencies, then the package as a user gets it: from a tarball, which is
// packed now unless one is given, here or in PACKAGE_TARBALL.
// It imports nothing from node_modules, because it runs on a fresh clone.
import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const root = dirname(import.meta.dirname);
const scratch = mkdtempSync(join(tmpdir(), 'react-keyed-cache-'));

/**
 * @param {string} command
 * @param {string} cwd
 */
function run(command, cwd) {
  execSync(command, { cwd, stdio: 'inherit' });
}

/** @returns {string} the path of a new tarball */
function pack() {
  run('node scripts/install-missing.js .', root);
  run(`npm pack --loglevel warn --pack-destination "${scratch}"`, root);
  return join(scratch, readdirSync(scratch)[0]);
}

try {
  const tarball = process.argv[2] ?? process.env.PACKAGE_TARBALL ?? pack();
  // npm would keep an earlier copy, since its version is the same.
  rmSync('node_modules/react-keyed-cache', { recursive: true, force: true });
  const flags = '--no-save --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund';
  run(`npm install ${flags} "${tarball}"`, process.cwd());
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
