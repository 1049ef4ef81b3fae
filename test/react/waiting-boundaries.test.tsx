import { render } from '@testing-library/react';
import { useState } from 'react';
import { describe, expect, it } from 'vitest';
import { Boundary } from '../support/boundary';
import { manualLoader } from '../support/loader';
import { silenceLog } from '../support/log';
import { pause, renderOutsideAct, until } from '../support/outside-act';
import { allForms } from '../support/readers';
import { visibleText } from '../support/screen';

/** Counts the renders of a reader, through the one callback that each of them reads. */
function renderCounter() {
  const counter = {
    renders: 0,
    options: {
      get ttl() {
        if (++counter.renders > 5_000) throw new Error('React keeps rendering');
        return Infinity;
      },
    },
  };
  return counter;
}

describe.each(allForms)('boundaries that wait side by side, in the %s form', (_, Reader) => {
  it('come to rest while their loads are pending, and then show them with no warning', async () => {
    const log = silenceLog();
    const { load, calls } = manualLoader();
    const counter = renderCounter();
    const show = [];
    function Slot({ id }) {
      const [isShown, setIsShown] = useState(false);
      const ref = () => void (show[id] = () => setIsShown(true));
      return (
        <p ref={ref}>
          {isShown && (
            <Boundary>
              <Reader load={load} id={id} options={counter.options} />
            </Boundary>
          )}
        </p>
      );
    }
    const page = renderOutsideAct([0, 1].map((id) => <Slot key={id} id={id} />));
    await until(() => expect(show).toHaveLength(2));
    show[0]();
    await pause(30);
    show[1]();
    await until(() => expect(calls).toHaveLength(2));

    await pause(1_000);
    expect(counter.renders).toBeLessThan(100);
    for (const call of calls) call.resolve('v');
    await page.shows('vv');
    expect(log).not.toHaveBeenCalled();
  });

  it('do not hang a plain rerender()', () => {
    const log = silenceLog();
    const { load } = manualLoader();
    const counter = renderCounter();
    const page = () =>
      [0, 1, 2].map((id) => (
        <Boundary key={id}>
          <Reader load={load} id={id} options={counter.options} />
        </Boundary>
      ));
    const { container, rerender } = render(page());
    rerender(page());
    expect(visibleText(container)).toBe('loadingloadingloading');
    expect(counter.renders).toBeLessThan(200);
    expect(log).not.toHaveBeenCalled();
  });
});
