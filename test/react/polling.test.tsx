import { CacheProvider, createCache, useCacheState } from 'react-keyed-cache';
import { beforeEach, describe, expect, it } from 'vitest';
import { fakeClock, MINUTE } from '../support/clock';
import { fakeEnvironment } from '../support/environment';
import { failingLoader, versionLoader } from '../support/loader';
import { probe } from '../support/probe';
import { allForms, KeyedReader } from '../support/readers';
import { elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

describe.each(allForms)('poll, in the %s form', (_, Reader) => {
  it('reloads whatever ttl and reloadOn say, until the reader leaves', async () => {
    const load = versionLoader();
    const options = { poll: 1000, ttl: MINUTE, reloadOn: [] };
    const { unmount } = await mount(<Reader load={load} options={options} />);
    await elapse(3500);
    expect(visibleText()).toBe('v4');
    await unmount();
    await elapse(MINUTE);
    expect(load).toHaveBeenCalledTimes(4);
  });

  it('as a function stops when the value says so', async () => {
    const load = versionLoader();
    await mount(<Reader load={load} options={{ poll: (value) => value !== 'v3' && 1000 }} />);
    await elapse(MINUTE);
    expect([visibleText(), load.mock.calls.length]).toEqual(['v3', 3]);
  });

  it('follows a change of the option', async () => {
    const load = versionLoader();
    const { update } = await mount(<Reader load={load} options={{ poll: false }} />);
    await update(<Reader load={load} options={{ poll: 1000 }} />);
    await elapse(2500);
    await update(<Reader load={load} options={{ poll: false }} />);
    await elapse(MINUTE);
    expect(visibleText()).toBe('v3');
  });
});

describe('poll', () => {
  it('is the shortest among the readers that are mounted', async () => {
    const load = versionLoader();
    const readers = (polls) =>
      polls.map((poll) => <KeyedReader key={poll} load={load} options={{ poll }} />);
    const { update } = await mount(readers([5000, 1000, false]));
    await elapse(3000);
    expect(load).toHaveBeenCalledTimes(4);
    await update(readers([5000, false]));
    await elapse(9999);
    expect(load).toHaveBeenCalledTimes(5);
  });

  it('pauses while the page is hidden, and catches up once', async () => {
    const [environment, load] = [fakeEnvironment(), versionLoader()];
    await mount(
      <CacheProvider cache={createCache({ environment, reloadOn: [] })}>
        <KeyedReader load={load} options={{ poll: 1000 }} />
      </CacheProvider>,
    );
    environment.hide();
    await elapse(MINUTE);
    expect(visibleText()).toBe('v1');
    await step(environment.focus);
    await elapse(10);
    expect(visibleText()).toBe('v2');
  });

  it('is not put off by renders, and counts from the end of a load', async () => {
    const load = versionLoader(500);
    const hook = await probe(() => useCacheState('job', load, { poll: () => 1000 }).value);
    for (let id = 0; id < 14; id++) {
      await elapse(250);
      await hook.setId(id);
    }
    expect([hook.last, load.mock.calls.length]).toEqual(['v3', 3]);
  });

  it('goes on after a failure, more slowly', async () => {
    const load = failingLoader(new Error('down'));
    const hook = await probe(() => useCacheState('job', load, { poll: 1000 }).status);
    await elapse(6999);
    expect([hook.last, load.mock.calls.length]).toEqual(['error', 3]);
    load.mockResolvedValue('up');
    await elapse(1);
    expect(hook.last).toBe('success');
  });
});
