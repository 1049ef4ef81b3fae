import { useCache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { hideFunctionText } from '../support/engines';
import { elapseInSteps, useTicks } from '../support/frames';
import { versionLoader } from '../support/loader';
import { allForms } from '../support/readers';
import { elapse, mount, visibleText } from '../support/screen';

let renders = 0;

function ChangingKey({ load }) {
  'use no memo';
  return <>{useCache(['report', ++renders], () => load())[0]}</>;
}

function ChangingDep({ load }) {
  'use no memo';
  return <>{useCache(() => load(), ['report', ++renders])[0]}</>;
}

/** A healthy list that scrolls on by one row every 50 ms. */
function ScrollingList({ Reader, load }) {
  const first = useTicks(50);
  return [first, first + 1].map((id) => (
    <Boundary key={id}>
      <Reader id={id} load={load} />
    </Boundary>
  ));
}

describe.each(allForms)('where all functions print alike, beside a list (%s)', (_, Reader) => {
  beforeEach(() => {
    fakeClock();
    silenceCaughtErrors();
    hideFunctionText();
  });

  it.each([
    ['key', ChangingKey],
    ['deps', ChangingDep],
  ])('a changing part of the %s ends in an error that names it', async (name, Changing) => {
    const [load, loadRow] = [versionLoader(10), versionLoader(10)];
    await mount(
      <>
        <Boundary>{<Changing load={load} />}</Boundary>
        <ScrollingList Reader={Reader} load={loadRow} />
      </>,
    );
    for (let turn = 0; turn < 200 && !visibleText().includes('failed'); turn++) await elapse(10);
    expect(visibleText()).toContain(`failed: ${name}[1] changes on every render`);
    expect(visibleText().match(/failed/g)).toHaveLength(1);
    const loads = load.mock.calls.length;
    await elapseInSteps(200);
    expect(load).toHaveBeenCalledTimes(loads);
  });
});

describe.each(allForms)(
  'a long drag that replaces a boundary faster than it loads (%s)',
  (_, Reader) => {
    it('is not taken for a changing key', async () => {
      fakeClock();
      const [load, onError] = [versionLoader(30), vi.fn()];
      const at = (position) => (
        <Boundary key={position} onError={onError}>
          <Reader id={position} load={load} />
        </Boundary>
      );
      const { update } = await mount(at(0), { onRecoverableError: onError });
      for (let position = 1; position < 60; position++) {
        await elapseInSteps(20, 5);
        await update(at(position));
      }
      await elapseInSteps(500);
      expect(onError).not.toHaveBeenCalled();
      expect(visibleText()).toBe('v60');
    });
  },
);
