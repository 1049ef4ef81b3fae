import { cache, cached, createCache } from 'react-keyed-cache/core';
import { describe, expect, it, vi } from 'vitest';
import { manualLoader, versionLoader } from '../support/loader';

describe('an invalidation and a write', () => {
  it("reaches, by tag, an entry that was set under a cached function's key", async () => {
    const getTodo = cached('todo', async (_id: number) => 'loaded', { tags: ['todos'] });
    cache.set(getTodo.key(1), 'seeded');
    await cache.invalidate({ tag: 'todos' });
    expect(await getTodo(1)).toBe('loaded');
  });

  it('outlasts an updater, which builds on the outdated value', async () => {
    const load = versionLoader();
    await cache.fetch('k', load);
    await cache.invalidate('k');
    cache.set('k', (old) => `${old} patched`);
    expect(cache.get('k')).toBe('v1 patched');
    expect(await cache.fetch('k', load)).toBe('v2');
  });

  it('reloads a watched entry whose reload an updater has beaten', async () => {
    const { load, call } = manualLoader();
    cache.watch('k', () => {});
    const first = cache.fetch('k', load);
    call(0).resolve('old');
    await first;
    void cache.invalidate('k');
    cache.set('k', (old) => `${old} patched`);
    call(1).resolve('beaten');
    call(2).resolve('new');
    await vi.waitFor(() => expect(cache.get('k')).toBe('new'));
  });
});

describe('a removal by a tag that is known only on landing', () => {
  it('drops the value, which no listener sees', async () => {
    const store = createCache();
    const { load, call } = manualLoader();
    const types: string[] = [];
    store.subscribe(({ type }) => types.push(type));
    const fetched = store.fetch('k', load, { tags: (value) => [value] });
    store.remove({ tag: 'secret' });
    call(0).resolve('secret');
    await expect(fetched).rejects.toMatchObject({ name: 'AbortError' });
    expect(store.entries()).toEqual([]);
    expect(types).toEqual(['miss', 'load', 'remove']);
  });
});

describe('an argument that is changed after the call', () => {
  it('does not change what a reload of its key asks for', async () => {
    const getPage = cached('page', async ({ page }: { page: number }) => `page ${page}`);
    const query = { page: 1 };
    await getPage(query);
    const stop = cache.watch(getPage.key({ page: 1 }), () => {});
    query.page = 2;
    await getPage.invalidate();
    stop();
    expect(cache.get(getPage.key({ page: 1 }))).toBe('page 1');
  });
});
