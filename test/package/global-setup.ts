import { mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { copyProject, installApp, root, run } from './install';

declare module 'vitest' {
  interface ProvidedContext {
    /** A temporary directory that is removed after the run. */
    scratch: string;
    tarball: string;
    /** An app with the tarball installed. */
    app: string;
  }
}

/** Packs the package and installs it once for all the tests of this folder. */
export default function setup({ provide }: TestProject): () => void {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'react-keyed-cache-')));
  const project = join(scratch, 'project');
  const app = join(scratch, 'app');

  copyProject(project);
  symlinkSync(join(root, 'node_modules'), join(project, 'node_modules'));
  run(project, 'npm', 'pack');
  const tarball = join(
    project,
    readdirSync(project).find((file) => file.endsWith('.tgz'))!,
  );
  installApp(app, tarball);

  provide('scratch', scratch);
  provide('tarball', tarball);
  provide('app', app);
  return () => rmSync(scratch, { recursive: true, force: true });
}
