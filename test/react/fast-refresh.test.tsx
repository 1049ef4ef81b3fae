import { act } from '@testing-library/react';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Suspense, useMemo, version } from 'react';
import { useCache, useCacheState } from 'react-keyed-cache';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { step, visibleText } from '../support/screen';

const refresh = createRequire(resolve('package.json'))('react-refresh/runtime');
refresh.injectIntoGlobalHook(globalThis);

// React DOM looks for the hook as it loads, and Testing Library has loaded it already.
const major = parseInt(version);
const load = createRequire(
  resolve(major < 19 ? `test/versions/react${major}` : '', 'package.json'),
);
for (const file in load.cache) if (/[\\/]react-dom[\\/]/.test(file)) delete load.cache[file];
const { createRoot } = load('react-dom/client');

/** Makes a component as one version of a file would. Its `useMemo` shows that a refresh took place. */
function compile(id: string, useValue, text: string) {
  const run = vi.fn(() => text);
  function Page() {
    'use no memo';
    return `${useMemo(() => text, [])} ${useValue(run)}`;
  }
  refresh.register(Page, id);
  return { Page, run };
}

describe('after Fast Refresh, an edited private function runs again', () => {
  it.each([
    ['a sync one', (run) => useCache(() => run(), [])[0]],
    ['a sync one with options', (run) => useCache(() => run(), [], { ttl: 60_000 })[0]],
    ['an async one', (run) => useCache(async () => run(), [])[0]],
    ['in useCacheState', (run) => useCacheState(async () => run(), []).value],
  ])('%s', async (id, useValue) => {
    fakeClock();
    const container = document.createElement('div');
    const root = createRoot(container);
    onTestFinished(() => act(() => root.unmount()));
    const { Page } = compile(id, useValue, 'before');
    await step(() => root.render(<Suspense fallback="loading">{<Page />}</Suspense>));
    await step();
    expect(visibleText(container)).toBe('before before');

    const edited = compile(id, useValue, 'after');
    await step(() => refresh.performReactRefresh());
    await step();
    expect(visibleText(container)).toBe('after after');
    expect(edited.run.mock.calls.length).toBeLessThanOrEqual(2);
  });
});
