import { mutate } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it } from 'vitest';
import { fakeClock } from '../support/clock';
import { afterReload, openApp, stale, storageWith } from './support';

beforeEach(fakeClock);

const append = (item: string) => (old: unknown) => [...(old as string[]), item];

async function openList() {
  const storage = await storageWith({ list: ['first'] });
  const app = openApp(storage);
  const add = (onSuccess?: () => void) =>
    mutate(async () => {}, {
      cache: app.cache,
      optimistic: (draft) => draft.set('list', append('guess')),
      onSuccess,
    });
  const stored = () => app.flush().then(() => afterReload(storage).list);
  return { ...app, add, stored };
}

describe('an optimistic change that was accepted, and that no reload has confirmed', () => {
  it.each([false, true])('is not stored by updaters (invalidated before: %s)', async (isStale) => {
    const { cache, add, stored } = await openList();
    if (isStale) await cache.invalidate('list');
    await add();
    cache.set('list', append('one'));
    cache.set('list', append('two'));
    expect(cache.get('list')).toEqual(['first', 'guess', 'one', 'two']);
    expect(await stored()).toEqual(stale(['first']));
  });

  it('is not stored for an entry that had no value', async () => {
    const storage = await storageWith({});
    const { cache, flush } = openApp(storage);
    await mutate(async () => {}, { cache, optimistic: (draft) => draft.set('list', ['guess']) });
    cache.set('list', append('one'));
    await flush();
    expect(storage.texts.size).toBe(0);
  });

  it("is not stored by the next mutation's onSuccess", async () => {
    const { cache, add, stored } = await openList();
    await add();
    await add(() => cache.set('list', append('answer')));
    expect(await stored()).toEqual(stale(['first']));
  });

  it.each(['reload', 'set'])('holds nothing back after a %s', async (way) => {
    const { cache, add, stored } = await openList();
    await add();
    cache.set('list', append('one'));
    if (way === 'set') cache.set('list', ['new']);
    else await cache.fetch('list', async () => ['new']);
    await cache.invalidate('list');
    cache.set('list', append('two'));
    expect(await stored()).toEqual(stale(['new', 'two']));
  });
});

it("stores the server's answers that take the place of optimistic changes", async () => {
  const { cache, add, stored } = await openList();
  for (const answer of ['one', 'two']) await add(() => cache.set('list', append(answer)));
  expect(await stored()).toEqual(stale(['first', 'one', 'two']));
});
