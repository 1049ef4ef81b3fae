import type { Plugin as EsbuildPlugin } from 'esbuild';
import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { defineConfig, type Options } from 'tsup';
import { portableSource } from './scripts/build/portable-source.ts';
import { entries } from './scripts/entries.ts';

type TsupPlugin = NonNullable<Options['plugins']>[number];

const publicSources = Object.fromEntries(entries.map(({ name, source }) => [name, source]));

// Chosen by the `react-server` export condition. They share the declarations of their namesakes.
const reactServerSources = {
  'index.react-server': 'src/index.react-server.ts',
  'core.react-server': 'src/core.react-server.ts',
};

/**
 * Makes the Server Components entry import the built client entry. Were the two bundled together,
 * the hooks would land in a chunk with no directive and never become client references.
 */
const keepClientBoundary: EsbuildPlugin = {
  name: 'keep-client-boundary',
  setup(build) {
    const extension = build.initialOptions.outExtension?.['.js'] ?? '.js';
    build.onResolve({ filter: /^\.\/index$/ }, ({ importer }) =>
      basename(importer) === 'index.react-server.ts'
        ? { path: `./index${extension}`, external: true }
        : null,
    );
  },
};

/** Splitting misplaces `'use client'` and tree shaking drops it, so it is written last. */
const placeClientDirective: TsupPlugin = {
  name: 'place-client-directive',
  renderChunk: (code) => ({ code: code.replace(/^['"]use client['"];\n/gm, '') }),
  async buildEnd({ writtenFiles }) {
    for (const { name: file } of writtenFiles) {
      const name = basename(file).replace(/\.c?js$/, '');
      if (!entries.some((entry) => entry.name === name && entry.isClient)) continue;
      await writeFile(file, `'use client';\n${await readFile(file, 'utf8')}`);
    }
  },
};

export default defineConfig({
  entry: { ...publicSources, ...reactServerSources },
  format: ['esm', 'cjs'],
  target: 'es2022',
  dts: { entry: publicSources, compilerOptions: { ignoreDeprecations: '6.0' } },
  clean: true,
  // Without splitting, each CommonJS entry would carry its own copy of the core.
  splitting: true,
  treeshake: { moduleSideEffects: false },
  removeNodeProtocol: false,
  // devalue is ESM only, which `require` cannot load before Node 20.19: CommonJS gets a copy.
  noExternal: ['devalue'],
  esbuildOptions(options, { format }) {
    if (format === 'esm') options.external = ['devalue'];
  },
  onSuccess: () => copyFile('node_modules/devalue/LICENSE', 'dist/devalue.LICENSE'),
  esbuildPlugins: [keepClientBoundary, portableSource],
  plugins: [placeClientDirective],
});
