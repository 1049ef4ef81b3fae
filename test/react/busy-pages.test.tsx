import { describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { failingLoader, manualLoader } from '../support/loader';
import { pause, renderOutsideAct, until } from '../support/outside-act';
import { allForms } from '../support/readers';
import { showInSlices, Slow } from '../support/slices';

describe.each(allForms)('on a busy page, the %s form', (_, Reader) => {
  it('does not take a boundary that is replaced faster than it loads for a changing key', async () => {
    const { load, call } = manualLoader();
    const onError = vi.fn();
    const page = renderOutsideAct(null);
    for (let id = 0; id < 30; id++) {
      page.render(
        <Boundary key={id} onError={onError}>
          <Reader load={load} id={id} />
        </Boundary>,
      );
      await until(() => call(id));
      await pause(20);
      // The load for the boundary before this one lands, and nobody reads it.
      if (id) call(id - 1).resolve('unread');
    }
    call(29).resolve('last');
    await page.shows('last');
    expect(onError).not.toHaveBeenCalled();
  });

  it('loads once when it fails early in a long render that React slices', async () => {
    silenceCaughtErrors();
    const load = failingLoader(new Error('down'), 10);
    await showInSlices(
      <Boundary>
        <Boundary errorsOnly>
          <Reader load={load} />
        </Boundary>
        {Array.from({ length: 250 }, (_, index) => (
          <Slow key={index} />
        ))}
      </Boundary>,
      'failed: down',
    );
    expect(load).toHaveBeenCalledTimes(1);
  });

  it('shows the error of several readers that fail early in such a render', async () => {
    silenceCaughtErrors();
    const load = failingLoader(new Error('down'), 10);
    const guarded = [1, 2, 3].map((index) => (
      <Boundary key={index} errorsOnly>
        <Reader load={load} />
      </Boundary>
    ));
    const slow = Array.from({ length: 150 }, (_, index) => <Slow key={index} />);
    await showInSlices(
      <Boundary>
        {guarded}
        {slow}
      </Boundary>,
      'failed: down'.repeat(3),
    );
    expect(load.mock.calls.length).toBeLessThan(7);
  });
});
