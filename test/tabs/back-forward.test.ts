import type { Cache } from 'react-keyed-cache/core';
import { beforeEach, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { fakeChannels, openTab } from './support';

let channels: ReturnType<typeof fakeChannels>;
beforeEach(() => {
  fakeClock();
  channels = fakeChannels();
  localStorage.clear();
});

const transition = (type: string) =>
  dispatchEvent(new PageTransitionEvent(type, { persisted: true }));

/** Has another tab act while a page is in the back/forward cache. Returns the page's events. */
async function returnAfter(act: (other: Cache) => unknown) {
  const page = openTab();
  page.cache.set('account', 'private');
  transition('pagehide');
  const other = openTab({ share: [[]] });
  await act(other.cache);
  other.stop();
  // No message is delivered.
  const sent = channels.posted.length;
  transition('pageshow');
  await advance();
  expect(channels.posted).toHaveLength(sent);
  return page.events.slice(1);
}

it.each<[string, (other: Cache) => unknown, string[]]>([
  ['a logout', (other) => other.clear(), ['clear']],
  ['a logout that empties localStorage', () => localStorage.clear(), ['clear']],
  ['an invalidation', (other) => other.invalidate('account'), ['invalidate account']],
  ['a shared write', (other) => other.set('account', 'new'), ['invalidate account']],
  ['only a load', (other) => other.fetch('account', () => 'same'), []],
  ['nothing', () => {}, []],
])('a restored page catches up after %s', async (_, act, expected) => {
  expect(await returnAfter(act)).toEqual(expected);
});

it('a restored page invalidates everything where localStorage is blocked', async () => {
  vi.stubGlobal('localStorage', undefined);
  expect(await returnAfter((other) => other.clear())).toEqual(['invalidate account']);
});
