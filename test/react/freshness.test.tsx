import { fireEvent } from '@testing-library/react';
import { cache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { DAY, fakeClock, MINUTE } from '../support/clock';
import { versionLoader } from '../support/loader';
import { allForms, KeyedReader } from '../support/readers';
import { elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

describe.each(allForms)('the %s form', (_, Reader) => {
  it('reloads on expiry without a fallback, until it unmounts', async () => {
    const load = versionLoader(100);
    const { unmount } = await mount(<Reader load={load} options={{ ttl: 1000 }} />);
    await elapse(100);
    await elapse(999);
    expect(load).toHaveBeenCalledTimes(1);
    await elapse(50);
    expect(visibleText()).toBe('v1');
    await elapse(100);
    expect(visibleText()).toBe('v2');
    await unmount();
    await elapse(MINUTE);
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('follows a ttl that changes between renders', async () => {
    const load = versionLoader();
    const { update } = await mount(<Reader load={load} options={{ ttl: DAY }} />);
    await update(<Reader load={load} options={{ ttl: 1000 }} />);
    await elapse(1100);
    expect(visibleText()).toBe('v2');
    await update(<Reader load={load} options={{ ttl: DAY }} />);
    await elapse(MINUTE);
    expect(visibleText()).toBe('v2');
  });

  it('does not load for a re-render, however stale', async () => {
    const load = versionLoader();
    const { update } = await mount(<Reader load={load} options={{ ttl: 0, staleFor: 0 }} />);
    await elapse(MINUTE);
    await update(<Reader load={load} options={{ ttl: 0, staleFor: 0 }} />);
    expect(visibleText()).toBe('v1');
    expect(load).toHaveBeenCalledOnce();
  });
});

describe('a new reader of a stored value', () => {
  it.each([
    ['uses it while fresh', 99, {}, 'old', 'old'],
    ['shows it while it reloads when stale', MINUTE, {}, 'old', 'v1'],
    ["does not reload without 'mount'", MINUTE, { reloadOn: ['focus'] as const }, 'old', 'old'],
    ['shows it within staleFor', 599, { staleFor: 500 }, 'old', 'v1'],
    ['suspends past staleFor', 601, { staleFor: 500 }, 'loading', 'v1'],
  ])('%s', async (_, age, options, first, then) => {
    cache.set(['item', 1], 'old');
    await elapse(age);
    const load = versionLoader(10);
    await mount(
      <KeyedReader load={load} options={{ ttl: 100, reloadOn: ['mount'], ...options }} />,
    );
    expect(visibleText()).toBe(first);
    await elapse(10);
    expect(visibleText()).toBe(then);
  });

  it('past staleFor leaves a mounted reader its value', async () => {
    const props = { load: versionLoader(10), options: { ttl: 0, staleFor: 0 } };
    await mount(<KeyedReader {...props} />);
    await elapse(10);
    await elapse(MINUTE);
    await mount(<KeyedReader {...props} />);
    expect(visibleText()).toBe('v1loading');
    await elapse(10);
    expect(visibleText()).toBe('v2v2');
  });
});

describe('readers with different options', () => {
  it.each([
    [1000, DAY],
    [DAY, 1000],
  ])('get the shortest ttl (%i, %i) while that reader stays', async (...ttls) => {
    const load = versionLoader();
    const reader = (ttl: number) => <KeyedReader key={ttl} load={load} options={{ ttl }} />;
    const { update } = await mount(ttls.map(reader));
    await elapse(1100);
    expect(visibleText()).toBe('v2v2');
    await update([reader(DAY)]);
    await elapse(MINUTE);
    expect(visibleText()).toBe('v2');
  });

  it.each([
    [1000, 30 * DAY],
    [30 * DAY, 1000],
  ])('get the longest gcTime (%i, %i)', async (...gcTimes) => {
    const load = versionLoader();
    const { unmount } = await mount(
      gcTimes.map((gcTime) => <KeyedReader key={gcTime} load={load} options={{ gcTime }} />),
    );
    await unmount();
    await elapse(30 * DAY - 1);
    expect(cache.entries()).toHaveLength(1);
    await elapse(MINUTE);
    expect(cache.entries()).toHaveLength(0);
  });
});

describe("the browser's environment", () => {
  it.each([
    ['hidden', document, 'visibilityState', 'hidden', 'visibilitychange'],
    ['offline', navigator, 'onLine', false, 'online'],
  ])('pauses expiry while %s, and reloads on return', async (_, owner, property, away, event) => {
    await mount(<KeyedReader load={versionLoader()} options={{ ttl: 1000 }} />);
    const restore = () => void Reflect.deleteProperty(owner, property);
    onTestFinished(restore);
    Object.defineProperty(owner, property, { value: away, configurable: true });
    await elapse(MINUTE);
    expect(visibleText()).toBe('v1');
    restore();
    await step(() =>
      fireEvent(owner === document ? document : window, new Event(event, { bubbles: true })),
    );
    expect(visibleText()).toBe('v2');
  });

  it('reloads a stale value when the window regains focus', async () => {
    await mount(<KeyedReader load={versionLoader()} options={{ ttl: 0 }} />);
    await elapse(MINUTE);
    await step(() => fireEvent.focus(window));
    expect(visibleText()).toBe('v2');
  });

  it('does not take going hidden for a return', async () => {
    await mount(<KeyedReader load={versionLoader()} options={{ ttl: 0 }} />);
    await elapse(MINUTE);
    const state = vi.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden');
    onTestFinished(() => state.mockRestore());
    await step(() => fireEvent(document, new Event('visibilitychange', { bubbles: true })));
    expect(visibleText()).toBe('v1');
  });
});
