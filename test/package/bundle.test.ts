import { build } from 'esbuild';
import { describe, expect, inject, test } from 'vitest';

/** Bundles `contents` as an app's build would, keeping names so that tests can look for them. */
async function bundle(contents: string, mode = 'production') {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: inject('app') },
    bundle: true,
    format: 'esm',
    minifySyntax: true,
    external: ['react'],
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    metafile: true,
    write: false,
  });
  const packages = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /.*node_modules\/([^/]+)/.exec(path)?.[1] ?? []);
  return { code: outputFiles[0]!.text, packages: [...new Set(packages)].sort() };
}

const onlyUseCache = "export { useCache } from 'react-keyed-cache';";
const everything = "export * from 'react-keyed-cache';";

describe('a bundle that imports only useCache', () => {
  test.each([
    ['mutations', ['useMutation', 'mutate', 'startRun', 'addLayer', 'joinQueue']],
    ['pages', ['useCachePages', 'walkPages', 'loadMore']],
    ['the other hooks', ['useCacheState', 'useCacheAll', 'useLoadingCount', 'useMemoCache']],
    ['snapshots', ['dehydrate', 'HydrateCache', 'serializeSnapshot', 'parseSnapshot']],
  ])('holds nothing of %s', async (_feature, names) => {
    const namesIn = ({ code }: { code: string }) =>
      names.filter((name) => new RegExp(`\\b${name}\\b`).test(code));

    expect(namesIn(await bundle(onlyUseCache))).toEqual([]);
    // Keeps the list honest: a name that no longer exists would prove nothing.
    expect(namesIn(await bundle(everything))).toEqual(names);
  });

  test('holds no dependency but the shim', async () => {
    const { packages } = await bundle(onlyUseCache);

    expect(packages).toEqual(['react-keyed-cache', 'use-sync-external-store']);
    expect((await bundle(everything)).packages).toContain('devalue');
  });
});

test('a bundle with useMutation holds nothing of the outbox', async () => {
  const outboxParts = /BroadcastChannel|\.locks\b|indexedDB/g;
  const withHook = await bundle("export { useMutation } from 'react-keyed-cache';");
  const withOutbox = await bundle("export * from 'react-keyed-cache/outbox';");

  expect(withHook.code.match(outboxParts)).toBeNull();
  expect(withHook.packages).toEqual(['react-keyed-cache', 'use-sync-external-store']);
  expect(new Set(withOutbox.code.match(outboxParts)).size).toBe(3);
});
