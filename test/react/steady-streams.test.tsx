import { memo } from 'react';
import { cache, useCache, useCacheState } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { failingLoader, versionLoader } from '../support/loader';
import { KeyedReader } from '../support/readers';
import { elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);
beforeEach(silenceCaughtErrors);

const error = new Error('down');

async function repeat(times: number, interval: number, action?: () => unknown) {
  for (let round = 0; round < times; round++) {
    await elapse(interval);
    await step(action);
  }
}

describe('what never stops coming', () => {
  it('a prefetch in every render lets its failure reach the boundary', async () => {
    const load = failingLoader(error, 10);
    function Page() {
      'use no memo';
      void cache.prefetch('second', load);
      useCache('first', async () => 1);
      return useCache('second', load)[0];
    }
    await mount(<Page />);
    await repeat(20, 10);
    expect(visibleText()).toBe('failed: down');
    expect(load.mock.calls.length).toBeLessThan(6);
  });

  it('updaters let an invalidation bring its value', async () => {
    const load = versionLoader(150);
    await mount(<KeyedReader load={load} />);
    await elapse(150);
    await step(() => cache.invalidate());
    await repeat(10, 40, () => cache.set(['item', 1], (old) => `${old}.`));
    expect(visibleText()).not.toMatch(/^v1/);
    expect(load.mock.calls.length).toBeLessThan(8);
  });

  it('invalidations let a failure reach the boundary', async () => {
    await mount(<KeyedReader load={failingLoader(error, 190)} />);
    await repeat(6, 100, () => cache.invalidate());
    expect(visibleText()).toBe('failed: down');
  });

  it('a child that is mounted after each load stops asking for the next', async () => {
    const load = versionLoader(10);
    const Child = () => useCacheState('k', load, { ttl: 0 }).value;
    const Page = () => (useCacheState('k', load, { ttl: 0 }).isLoading ? 'spinner' : <Child />);
    await mount(<Page />);
    await repeat(20, 10);
    expect([visibleText(), load.mock.calls.length]).toEqual(['v4', 4]);
  });
});

it('a reader that joins a prefetch of an invalidated value reloads if that fails', async () => {
  cache.set(['item', 1], 'old');
  await cache.invalidate();
  void cache.prefetch(['item', 1], failingLoader(error, 100));
  await mount(<KeyedReader load={versionLoader()} />);
  await elapse(100);
  expect(visibleText()).toBe('v1');
});

it("a private call's retry does not run a sibling's function", async () => {
  const load = vi.fn(async (id: string) => id).mockRejectedValueOnce(error);
  const Row = ({ id }) => useCache(() => load(id), [], { retry: 1, retryDelay: 100 })[0];
  await mount(['a', 'b'].map((id) => <Row key={id} id={id} />));
  await repeat(3, 100);
  expect(visibleText()).toBe('ab');
});

it('a function with no deps sees a prop that changes along with an unrelated key', async () => {
  const Other = () => useCacheState('other', async () => 0).value;
  const User = memo(({ id }: { id: string }) => useCacheState(async () => id).value);
  const page = (id: string) => [<Other key="other" />, <User key="user" id={id} />];
  const { update } = await mount(page('a'));
  await step(() => {
    cache.set('other', 1);
    void update(page('b'));
  });
  await step();
  expect(visibleText()).toBe('1b');
});

it('a poll function takes over once a failed first load has been tried again', async () => {
  const load = versionLoader().mockRejectedValueOnce(error);
  const Job = () => useCacheState('job', load, { poll: (job) => job !== 'v2' && 100 }).value;
  await mount(<Job />);
  await repeat(3, 1000);
  expect([visibleText(), load.mock.calls.length]).toEqual(['v2', 3]);
});
