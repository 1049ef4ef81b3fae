import { Activity } from 'react';
import { cache } from 'react-keyed-cache';
import { describe, expect, it } from 'vitest';
import { Boundary } from '../support/boundary';
import { fakeClock, MINUTE } from '../support/clock';
import { elapseInSteps } from '../support/frames';
import { manualLoader } from '../support/loader';
import { allForms, sharedForms } from '../support/readers';
import { mount, step, visibleText } from '../support/screen';

/** Loads `old`, hides it for longer than `gcTime`, and shows it again. */
async function hideAndReveal(Reader, { afterHiding = () => {}, beforeRevealing = () => {} } = {}) {
  fakeClock();
  const loader = manualLoader();
  const content = <Boundary>{<Reader load={loader.load} />}</Boundary>;
  const { update } = await mount(<Activity mode="visible">{content}</Activity>);
  await step(() => loader.call(0).resolve('old'));
  await update(<Activity mode="hidden">{content}</Activity>);
  await step(afterHiding);
  await elapseInSteps(10 * MINUTE, 10_000);
  await step(beforeRevealing);
  await update(<Activity mode="visible">{content}</Activity>);
  return loader;
}

describe('an <Activity> that was hidden for longer than gcTime', () => {
  it.each(allForms)('shows its old content and refreshes once (%s)', async (_, Reader) => {
    const { call, calls } = await hideAndReveal(Reader);
    expect(visibleText()).toBe('old');
    await step(() => call(1).resolve('new'));
    expect([visibleText(), calls.length]).toEqual(['new', 2]);
  });

  it.each(sharedForms)('shows a value that was written meanwhile (%s)', async (_, Reader) => {
    await hideAndReveal(Reader, { beforeRevealing: () => void cache.set(['item', 1], 'written') });
    expect(visibleText()).toBe('written');
  });

  describe.each(['afterHiding', 'beforeRevealing'])('never shows what was dropped %s', (when) => {
    it.each([
      ...allForms.map(([form, Reader]) => ['clear', form, Reader, () => cache.clear()] as const),
      ...sharedForms.map(
        ([form, Reader]) => ['remove', form, Reader, () => cache.remove('item')] as const,
      ),
    ])('by %s (%s)', async (_, __, Reader, drop) => {
      const { call } = await hideAndReveal(Reader, { [when]: drop });
      expect(visibleText()).toBe('loading');
      await step(() => call(-1).resolve('new'));
      expect(visibleText()).toBe('new');
    });
  });
});
