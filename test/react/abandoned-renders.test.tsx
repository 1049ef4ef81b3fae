import { useCacheAll, useCachePages } from 'react-keyed-cache';
import { beforeEach, describe, expect, it } from 'vitest';
import { fakeClock, MINUTE } from '../support/clock';
import { elapseInSteps } from '../support/frames';
import { manualLoader } from '../support/loader';
import { allForms, sharedForms } from '../support/readers';
import { mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

const Group = ({ load }) => <>{useCacheAll([[['item', 1], load]])}</>;
const Pages = ({ load }) => <>{useCachePages('list', load, { first: 0, next: () => null })[0]}</>;

describe.each([...allForms, ['useCacheAll', Group], ['useCachePages', Pages]] as const)(
  'the first load of a suspended page (%s)',
  (_, Reader) => {
    it('is aborted within 30 s of leaving the page', async () => {
      const { load, call, calls } = manualLoader();
      const { update } = await mount(<Reader load={load} />);
      await update('another page');
      await elapseInSteps(31_000, 1000);
      expect([call(0).signal.aborted, calls.length]).toEqual([true, 1]);
    });

    it('goes on for as long as the page waits', async () => {
      const { load, call, calls } = manualLoader();
      await mount(<Reader load={load} />);
      await elapseInSteps(2 * MINUTE, 1000);
      await step(() => call(0).resolve('late'));
      expect([visibleText(), calls.length]).toEqual(['late', 1]);
    });
  },
);

describe.each(sharedForms)('a page that was left while suspended (%s)', (_, Reader) => {
  it('loads afresh on a later visit, and does not wait for the request that hung', async () => {
    const { load, call, calls } = manualLoader();
    const { update } = await mount(<Reader load={load} />);
    await update('another page');
    await elapseInSteps(MINUTE, 1000);
    await update(<Reader load={load} />);
    expect(calls).toHaveLength(2);
    await step(() => call(1).resolve('second visit'));
    expect(visibleText()).toBe('second visit');
  });
});
