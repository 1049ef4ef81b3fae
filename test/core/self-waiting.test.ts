import { cache, cached } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it } from 'vitest';
import { advance, fakeClock, MINUTE } from '../support/clock';

beforeEach(fakeClock);

const getUser = cached('user', async (id: number) => `user ${id}`);
const getSelf = cached('user', async (id: number): Promise<string> => getSelf(id));
const getTeam = cached('team', async (id: number) => getUser(id));

/** What a promise ends with, as text, or `pending` if a minute does not end it. */
async function outcomeOf(promise: Promise<unknown>) {
  let outcome = 'pending';
  promise.then(String, String).then((text) => (outcome = text));
  await advance(MINUTE);
  return outcome;
}

describe('a load that waits for its own key', () => {
  it.each([
    ['through a cached function', () => cache.fetch(['user', 17], () => getUser(17))],
    ['through fetch', () => cache.fetch(['user', 17], () => cache.fetch(['user', 17], () => ''))],
    ['by calling itself', () => getSelf(17)],
    ['through another key', () => cache.fetch(['user', 17], () => getTeam(17))],
  ])('%s fails with an error that names the key', async (_, read) => {
    expect(await outcomeOf(read())).toMatch(/Error.*user.*17/);
    expect(cache.entries((_, info) => info.isLoading)).toEqual([]);
    expect(await outcomeOf(getUser(17))).toBe('user 17');
  });

  it('is not confused with one that reads other keys, or the same one twice', async () => {
    const all = cache.fetch(['user'], () => Promise.all([getUser(1), getUser(1), getTeam(1)]));
    expect(await outcomeOf(all)).toBe('user 1,user 1,user 1');
  });
});
