import { setTimeout as sleep } from 'node:timers/promises';
import { renderToString } from 'react-dom/server';
import {
  createCache,
  dehydrate,
  hydrate,
  parseSnapshot,
  serializeSnapshot,
  type ReadOptions,
  type Snapshot,
} from 'react-keyed-cache';
import { describe, expect, it, vi } from 'vitest';
import { DAY, fakeClock, MINUTE } from '../support/clock';
import { openBrowser } from './support/browser';
import { Page, type Part } from './support/page';
import { renderToNode } from './support/render';

const RELOADED = 'a from the browser';

function snapshotOf(value: string) {
  const source = createCache();
  source.set('a', value);
  return dehydrate(source, [], { cacheable: true });
}

type Tab = ReturnType<typeof openBrowser>;

async function sendSnapshot(tab: Tab, parts: Part[]) {
  const snapshot = snapshotOf('built');
  tab.receive(renderToString(<Page parts={parts} load={vi.fn()} snapshot={snapshot} />));
  tab.render(parts, tab.app.parseSnapshot(serializeSnapshot(snapshot)));
}

async function sendStream(tab: Tab, parts: Part[]) {
  const cache = createCache();
  const page = <Page parts={parts} load={() => 'built'} cache={cache} />;
  tab.receive(await renderToNode(page, cache, { cacheable: true }).ended);
  tab.app.hydrateStream(tab.app.cache);
  tab.render(parts);
}

describe.each([
  ['snapshot', sendSnapshot],
  ['stream', sendStream],
])('a value in a cacheable %s', (_, send) => {
  it.each<[number, ReadOptions, string]>([
    [MINUTE, { ttl: 5000 }, RELOADED],
    [MINUTE, { ttl: 0 }, RELOADED],
    [MINUTE, { ttl: 5000, reloadOn: ['mount'], staleFor: 0 }, RELOADED],
    [MINUTE, { ttl: 5000, reloadOn: [] }, 'built'],
    [MINUTE, { ttl: DAY }, 'built'],
    [DAY, {}, 'built'],
    [0, { ttl: 0 }, 'built'],
    [-DAY, { ttl: 0 }, 'built'],
  ])('that is served %i ms later, and read with %j, ends as %j', async (later, options, text) => {
    const tab = openBrowser({ clockOffset: later });
    await send(tab, [{ name: 'a', options }]);
    await tab.shows([text], 1);
    await sleep(10);

    expect(tab.loads).toEqual(text === RELOADED ? ['a'] : []);
  });
});

it.each([
  ['is older than an edit', 0],
  ['only seems old to a clock that is ahead', DAY],
])('a later page whose value %s has a load decide', async (_, clockOffset) => {
  const tab = openBrowser({ clockOffset });
  const parts = [{ name: 'a' }];
  await sendSnapshot(tab, parts);
  await tab.shows(['built'], 1);
  const later = snapshotOf('from the later page');
  tab.skip(1000);
  tab.app.cache.set('a', 'edited');
  tab.skip(MINUTE);
  tab.render(parts, later);

  await tab.shows([RELOADED]);
});

it('a value keeps its true age, as text and as a promise, only if it is cacheable', async () => {
  fakeClock();
  const loadedAt = Date.now();
  const source = createCache();
  const loading = source.prefetch('a', async () => 'built');
  const promised = dehydrate(source, [], { cacheable: true });
  await loading;
  const written = parseSnapshot(serializeSnapshot(dehydrate(source, [], { cacheable: true })));
  const plain = dehydrate(source);
  vi.setSystemTime(loadedAt + DAY);

  async function updatedAtFrom(snapshot: Snapshot) {
    const target = createCache();
    hydrate(target, snapshot);
    await target.fetch('a', vi.fn());
    return target.entries()[0]!.updatedAt - loadedAt;
  }
  expect(await Promise.all([promised, written, plain].map(updatedAtFrom))).toEqual([0, 0, DAY]);
});

it('refuses an option or a date of the wrong type', () => {
  const snapshot = snapshotOf('built');
  const entries = [{ ...snapshot.entries[0]!, loadedAt: 'today' as never }];

  expect(() => dehydrate(createCache(), [], { cacheable: 1 as never })).toThrow(/"cacheable"/);
  expect(() => hydrate(createCache(), { ...snapshot, entries })).toThrow(/invalid date/);
});
