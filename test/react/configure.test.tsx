// `configure` has no undo, so these tests have a file of their own.
import { cache, configure, createCache, invalidate } from 'react-keyed-cache';
import { beforeEach, expect, it, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { fakeEnvironment } from '../support/environment';
import { failingLoader, versionLoader } from '../support/loader';
import { CachedReader, KeyedReader } from '../support/readers';
import { elapse, mount, step, visibleText } from '../support/screen';

beforeEach(() => {
  fakeClock();
  configure({ ttl: Infinity, retry: 0, reloadOn: ['focus'] });
});

it('sets the defaults of hooks, which the exported functions still reach', async () => {
  configure({ retry: 1, retryDelay: 10 });
  const load = versionLoader().mockRejectedValueOnce(new Error('busy'));
  await mount(<CachedReader load={load} />);
  await elapse(10);
  expect(visibleText()).toBe('v1');
  await step(invalidate);
  expect(visibleText()).toBe('v2');
});

it('adds to earlier calls, outlasts clear(), and leaves other stores alone', async () => {
  const [onError, failure] = [vi.fn(), new Error('down')];
  configure({ onError });
  configure({ retry: 1, retryDelay: 0 });
  cache.clear();
  const [here, there] = [failingLoader(failure), failingLoader(failure)];
  await step(() => [cache.fetch('a', here), createCache().fetch('b', there)].map(ignoreFailure));
  await elapse(10);
  expect([here.mock.calls.length, there.mock.calls.length]).toEqual([2, 1]);
  expect(onError.mock.calls).toEqual([[failure, ['a']]]);
});

function ignoreFailure(promise: Promise<unknown>) {
  return promise.catch(() => {});
}

it('moves mounted readers to a new environment', async () => {
  const [first, second] = [fakeEnvironment(), fakeEnvironment()];
  configure({ ttl: 0, environment: first });
  await mount(<KeyedReader load={versionLoader()} />);
  configure({ environment: second });
  await step(first.focus);
  expect(visibleText()).toBe('v1');
  await step(second.focus);
  expect(visibleText()).toBe('v2');
});

it('takes none of its options if one is bad', () => {
  expect(() => configure({ ttl: 5, retry: -1 })).toThrow(/"retry"/);
  cache.set('a', 1);
  expect(cache.entries()[0].expiresAt).toBe(Infinity);
});
