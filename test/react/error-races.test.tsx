import { useState } from 'react';
import { useCache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { failingLoader, versionLoader } from '../support/loader';
import { pause, renderOutsideAct, until } from '../support/outside-act';
import { allForms } from '../support/readers';
import { visibleText } from '../support/screen';

beforeEach(silenceCaughtErrors);

const error = new Error('down');

function block(milliseconds: number) {
  const end = performance.now() + milliseconds;
  while (performance.now() < end);
}

function Slow({ isSlow }: { isSlow: () => boolean }) {
  if (isSlow()) block(150);
  return null;
}

describe.each(allForms.slice(0, 2))('outside act, the %s form', (_, Reader) => {
  it('loads once for each reset of a plain boundary, clicked the instant it appears', async () => {
    const load = versionLoader(10).mockRejectedValueOnce(error).mockRejectedValueOnce(error);
    const page = renderOutsideAct(
      <Boundary onError={() => queueMicrotask(page.click)}>
        <Reader load={load} />
      </Boundary>,
    );
    await page.shows('v1');
    expect(load).toHaveBeenCalledTimes(3);
  });

  it('loads once for each of two siblings that fail at different times', async () => {
    const early = failingLoader(error, 10);
    const late = failingLoader(error, 500);
    const page = renderOutsideAct(
      <Boundary>
        <Reader id="late" load={late} />
        <Reader id="early" load={early} />
      </Boundary>,
    );
    await page.shows('failed: down');
    await pause(600);
    expect(visibleText()).toBe('failed: down');
    expect([early.mock.calls.length, late.mock.calls.length]).toEqual([1, 1]);
  });

  it('loads once when it fails beside siblings that take 150 ms to render', async () => {
    const load = failingLoader(error, 10);
    // Timers run between siblings, so it takes several to outlast a wait counted in timer ticks.
    const hasStarted = () => load.mock.calls.length === 1;
    const page = renderOutsideAct(
      <Boundary>
        {Array.from({ length: 8 }, (_, index) => (
          <Slow key={index} isSlow={hasStarted} />
        ))}
        <Reader load={load} />
      </Boundary>,
    );
    await page.shows('failed: down');
    expect(load).toHaveBeenCalledOnce();
  });
});

describe('outside act', () => {
  it('a key made from the clock ends in an error after a bounded number of loads', async () => {
    const load = versionLoader(2);
    function Subject() {
      return useCache(['report', performance.now()], () => load())[0];
    }
    renderOutsideAct(
      <Boundary>
        <Subject />
      </Boundary>,
    );
    await until(() => expect(visibleText()).toMatch(/^failed: .*\[1\]/));
    expect(load.mock.calls.length).toBeLessThanOrEqual(65);
  });

  it('an async function with no deps settles after each render', async () => {
    const load = versionLoader(5);
    function Subject() {
      const [clicks, setClicks] = useState(0);
      return <button onClick={() => setClicks(clicks + 1)}>{useCache(() => load())[0]}</button>;
    }
    const page = renderOutsideAct(
      <Boundary>
        <Subject />
      </Boundary>,
    );
    await page.shows('v1');
    page.click();
    await page.shows('v2');
    await pause(100);
    expect(load).toHaveBeenCalledTimes(2);
  });
});
