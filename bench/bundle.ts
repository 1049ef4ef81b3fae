import { build, type Plugin } from 'esbuild';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';

export const OWN_BUILD = resolve(import.meta.dirname, '../dist');

/** Makes the package's name mean the build in a `dist` folder, wherever that folder is. */
function resolveToBuild(folder: string): Plugin {
  return {
    name: 'resolve-to-build',
    setup(bundler) {
      bundler.onResolve({ filter: /^react-keyed-cache/ }, ({ path }) => ({
        path: join(folder, `${path.split('/')[1] ?? 'index'}.js`),
        sideEffects: false,
      }));
      bundler.onResolve({ filter: /./ }, ({ path, importer, kind }) => {
        if (!importer.startsWith(join(folder, '/'))) return null;
        // A copied folder has no package.json to say that its chunks can be dropped.
        if (path.startsWith('.')) return { path: join(folder, path), sideEffects: false };
        // Another checkout has its own React, and a page must have only one.
        return bundler.resolve(path, { kind, resolveDir: import.meta.dirname });
      });
    },
  };
}

/** Bundles some code for production, with the build of this package that is in `folder`. */
export async function bundle(
  contents: string,
  folder: string,
  external: string[] = [],
): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    external,
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    plugins: [resolveToBuild(folder)],
  });
  return outputFiles[0]!.text;
}

/** Returns the bytes that some exports add to an app, minified and gzipped, without React. */
export async function sizeOf(exports: string, folder: string): Promise<number> {
  return gzipSync(await bundle(exports, folder, ['react']), { level: 9 }).length;
}
