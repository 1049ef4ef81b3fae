import { renderHook } from '@testing-library/react';
import type { ReactNode } from 'react';
import {
  cache,
  CacheProvider,
  createCache,
  invalidate,
  useCache,
  useCacheStore,
} from 'react-keyed-cache';
import * as core from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it } from 'vitest';
import { silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { versionLoader } from '../support/loader';
import { allForms, KeyedReader } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

describe('useCacheStore', () => {
  it.each([
    ['no provider', undefined],
    ['a provider that names no store', CacheProvider],
  ])('gives the module-level store under %s', (_, wrapper) => {
    expect(renderHook(useCacheStore, { wrapper }).result.current).toBe(core.cache);
  });

  it('gives the store of the nearest provider', () => {
    const inner = createCache();
    const wrapper = ({ children }: { children: ReactNode }) => (
      <CacheProvider cache={createCache()}>
        <CacheProvider cache={inner}>{children}</CacheProvider>
      </CacheProvider>
    );
    expect(renderHook(useCacheStore, { wrapper }).result.current).toBe(inner);
  });
});

describe.each(allForms)('the %s form under a provider', (_, Reader) => {
  it('uses that store and its defaults, and no other', async () => {
    const store = createCache({ ttl: 1000 });
    await mount(
      <CacheProvider cache={store}>
        <Reader load={versionLoader()} />
      </CacheProvider>,
    );
    await step(() => invalidate());
    await click('v1');
    await step(() => store.invalidate());
    await elapse(1100);
    expect(visibleText()).toBe('v4');
    expect([store.stats().entries, cache.stats().entries]).toEqual([1, 0]);
  });

  it('moves when the provider is given another store', async () => {
    const load = versionLoader();
    const [first, second] = [createCache(), createCache()];
    const under = (store: typeof cache) => (
      <CacheProvider cache={store}>
        <Reader load={load} />
      </CacheProvider>
    );
    const { update } = await mount(under(first));
    await update(under(second));
    await step(() => first.invalidate());
    expect(visibleText()).toBe('v2');
    await step(() => second.invalidate());
    expect(visibleText()).toBe('v3');
  });
});

describe('CacheProvider', () => {
  it('gives its latest store to a private function that begins to return promises', async () => {
    function Late({ isAsync }: { isAsync: boolean }) {
      const [value] = useCache((waits) => (waits ? Promise.resolve('async') : 'sync'), [isAsync]);
      return <p>{value}</p>;
    }
    const [first, second] = [createCache(), createCache()];
    const under = (store: typeof cache, isAsync: boolean) => (
      <CacheProvider cache={store}>
        <Late isAsync={isAsync} />
      </CacheProvider>
    );
    const { update } = await mount(under(first, false));
    await update(under(first, false));
    await update(under(second, false));
    await update(under(second, true));
    expect(visibleText()).toBe('async');
    expect([first, second, cache].map((store) => store.stats().entries)).toEqual([0, 1, 0]);
  });
  it('refuses a cache that is no store', async () => {
    silenceCaughtErrors();
    await mount(
      <CacheProvider cache={{ ttl: 5 } as never}>
        <KeyedReader load={versionLoader()} />
      </CacheProvider>,
    );
    expect(visibleText()).toMatch(/^failed: .*createCache/);
  });
});
