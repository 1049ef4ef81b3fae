import { Activity, type ReactNode } from 'react';
import { cache } from 'react-keyed-cache';
import { describe, expect, it } from 'vitest';
import { Boundary } from '../support/boundary';
import { fakeClock, MINUTE } from '../support/clock';
import { versionLoader } from '../support/loader';
import { renderOutsideAct, until } from '../support/outside-act';
import { allForms, KeyedReader } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';

// The same child element in both modes gives React no reason of its own to render it again.
const tab = (mode: 'visible' | 'hidden', child: ReactNode) => (
  <Activity mode={mode}>
    <Boundary>{child}</Boundary>
  </Activity>
);

describe('outside act, a hidden <Activity>', () => {
  it.each([
    ['a write', () => cache.set(['item', 1], 'written'), 'written'],
    ['an invalidation', () => cache.invalidate('item'), 'v2'],
    ['a removal', () => cache.remove('item'), 'v2'],
    ['a removal and a write', () => [cache.clear(), cache.set(['item', 1], 'written')], 'written'],
  ])('catches up with %s when shown', async (_, change, expected) => {
    const reader = <KeyedReader load={versionLoader(5)} />;
    const page = renderOutsideAct(tab('visible', reader));
    await until(() => expect(cache.entries()[0]?.readers).toBe(1));
    page.render(tab('hidden', reader));
    await until(() => expect(cache.entries()[0]?.readers).toBe(0));
    await change();
    page.render(tab('visible', reader));
    await page.shows(expected);
    cache.set(['item', 1], 'still live');
    await page.shows('still live');
  });
});

describe.each(allForms)('the %s form in an <Activity>', (_, Reader) => {
  async function hidden(reader: ReactNode) {
    fakeClock();
    const { update } = await mount(tab('visible', reader));
    await update(tab('hidden', reader));
    return () => update(tab('visible', reader));
  }

  it('comes back with its value and no new load', async () => {
    const show = await hidden(<Reader load={versionLoader()} />);
    await elapse(1000);
    await show();
    await click('v1');
    expect(visibleText()).toBe('v2');
  });

  it('does not poll while hidden, and reloads when shown', async () => {
    const load = versionLoader();
    const show = await hidden(<Reader load={load} options={{ ttl: 1000 }} />);
    await elapse(MINUTE);
    expect(load).toHaveBeenCalledOnce();
    await show();
    expect(visibleText()).toBe('v2');
  });

  it.each(['invalidate', 'clear'] as const)('does not miss %s() while hidden', async (method) => {
    const show = await hidden(<Reader load={versionLoader()} />);
    await step(() => cache[method]());
    await show();
    expect(visibleText()).toBe('v2');
  });

  it('works on after its entry was freed while hidden', async () => {
    const load = versionLoader();
    const show = await hidden(<Reader load={load} options={{ gcTime: 0 }} />);
    await elapse(MINUTE);
    expect(cache.stats().entries).toBe(0);
    await show();
    const loads = load.mock.calls.length;
    await step(() => cache.invalidate());
    expect(visibleText()).toBe(`v${loads + 1}`);
  });
});
