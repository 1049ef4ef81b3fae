import { cpSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { installApp, pack } from './install';

declare module 'vitest' {
  interface ProvidedContext {
    /** A temporary directory that is removed after the run. */
    scratch: string;
    tarball: string;
    /** An app with the tarball and webpack installed. */
    app: string;
  }
}

/** Packs the package and installs it once for all the tests of this folder. */
export default function setup({ provide }: TestProject): () => void {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'react-keyed-cache-')));
  const project = join(scratch, 'project');
  const app = join(scratch, 'app');

  const tarball = pack(project);
  installApp(app, tarball, 'webpack@5.114.1');
  cpSync(join(import.meta.dirname, 'next-stand-in'), join(app, 'node_modules/next'), {
    recursive: true,
  });

  provide('scratch', scratch);
  provide('tarball', tarball);
  provide('app', app);
  return () => rmSync(scratch, { recursive: true, force: true });
}
