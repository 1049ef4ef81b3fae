import { format } from 'node:util';
import { cache, cached, mutate, useCache, useCacheState } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { elapseInSteps } from '../support/frames';
import { failingLoader, versionLoader } from '../support/loader';
import { KeyedReader, sharedForms } from '../support/readers';
import { mount, step, visibleText } from '../support/screen';

beforeEach(() => {
  fakeClock();
  silenceCaughtErrors();
});

const State = ({ load, options }) => <>{useCacheState(['item', 1], load, options).value}</>;

describe.each([...sharedForms, ['useCacheState', State]] as const)('a reader (%s)', (_, Reader) => {
  it("ends with the server's value when an updater runs during its first load", async () => {
    const load = () => new Promise((resolve) => setTimeout(resolve, 100, 'm1 m2 m3'));
    await mount(<Reader load={load} options={undefined} />);
    await step(() => cache.set<string>(['item', 1], (old = '') => `${old} m3`));
    await elapseInSteps(500, 50);
    expect(visibleText()).toBe('m1 m2 m3');
  });

  it('loads after an updater returned undefined for the absent entry', async () => {
    cache.set(['item', 1], (old) => old && { ...old });
    await mount(<Reader load={versionLoader()} options={undefined} />);
    expect(visibleText()).toBe('v1');
  });

  it('is not shown undefined by an optimistic updater on the absent entry', async () => {
    const write = () => new Promise((resolve) => setTimeout(resolve, 100));
    void mutate(write, {
      optimistic: (draft) => draft.set(['item', 1], (old) => old && { ...old }),
    });
    await mount(<Reader load={versionLoader()} options={undefined} />);
    expect(visibleText()).not.toBe('undefined');
    await elapseInSteps(200, 100);
    expect(visibleText()).toMatch(/^v/);
  });

  it.each([[[0, 1000]], [[1000, 0]], [[0, 5000, 1000]]])(
    'polls each second among readers whose ttl is %j',
    async (ttls) => {
      const load = versionLoader();
      await mount(ttls.map((ttl) => <Reader key={ttl} load={load} options={{ ttl }} />));
      load.mockClear();
      await elapseInSteps(5500, 500);
      expect(load).toHaveBeenCalledTimes(5);
    },
  );
});

it('polling stops when only a reader with ttl: 0 is left', async () => {
  const load = versionLoader();
  const reader = (ttl) => <KeyedReader key={ttl} load={load} options={{ ttl }} />;
  const { update } = await mount([0, 1000].map(reader));
  await update([0].map(reader));
  load.mockClear();
  await elapseInSteps(5000, 500);
  expect(load).not.toHaveBeenCalled();
});

it('a reader whose function waits for its own key shows an error that names it', async () => {
  const getUser = cached('user', async (id: number) => `user ${id}`);
  function User() {
    'use no memo';
    return useCache(['user', 17], () => getUser(17))[0];
  }
  await mount(<User />);
  expect(visibleText()).toMatch(/^failed: .*user.*17/);
});

describe.each(sharedForms)('with no onError, the key of a failure (%s)', (_, Reader) => {
  const error = new Error('down');
  // React logs what a boundary catches too, but does not know the key.
  const linesWithKey = () =>
    vi.mocked(console.error).mock.calls.filter((args) => format(...args).includes('invoice-4711'));

  it('is logged once when reloads fail behind a value', async () => {
    const load = failingLoader(error).mockResolvedValueOnce('first');
    await mount(<Reader id="invoice-4711" load={load} options={{ ttl: 1000 }} />);
    await elapseInSteps(10_000, 1000);
    expect([visibleText(), linesWithKey().length]).toEqual(['first', 1]);
  });

  it.each([
    ['a first load', () => failingLoader(error)],
    ['an invalidation', () => failingLoader(error).mockResolvedValueOnce('first')],
  ])('is not logged when a boundary gets the error of %s', async (_, makeLoader) => {
    await mount(<Reader id="invoice-4711" load={makeLoader()} />);
    await step(() => cache.invalidate());
    await elapseInSteps(1000, 100);
    expect([visibleText(), linesWithKey()]).toEqual(['failed: down', []]);
  });
});
