import { cache, invalidate, useCache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { elapseInSteps, useTicks } from '../support/frames';
import { failingLoader } from '../support/loader';
import { pause, renderOutsideAct, until } from '../support/outside-act';
import { allForms, KeyedReader, sharedForms } from '../support/readers';
import { mount, step, visibleText } from '../support/screen';

beforeEach(silenceCaughtErrors);

const error = new Error('down');

function Row({ id, load }) {
  useCache(['row', id], load);
  return null;
}

const never = () => new Promise(() => {});
const Suspended = () => <Boundary>{<Row id="slow" load={never} />}</Boundary>;

function Feed() {
  const id = useTicks(50);
  return <Row key={id} id={id} load={() => 'row'} />;
}

const neighbours = [
  ['a suspended read', Suspended],
  ['a feed that mounts a row every 50 ms', Feed],
] as const;

/** A new `session` resets the boundary with no DOM event, as signing in or React Native would. */
function app(session: number, reader, Neighbour) {
  return (
    <>
      <Boundary key={session}>{reader}</Boundary>
      <aside style={{ display: 'none' }}>
        <Neighbour />
      </aside>
    </>
  );
}

/** Shows a failed read, and returns its loader and a way to reset its boundary. */
async function showFailure(Reader, Neighbour) {
  fakeClock();
  const load = failingLoader(error, 10);
  let session = 0;
  const { update } = await mount(app(session, <Reader load={load} />, Neighbour));
  await elapseInSteps(20);
  expect(visibleText()).toBe('failed: down');
  async function reset() {
    await update(app(++session, <Reader load={load} />, Neighbour));
    await elapseInSteps(20);
  }
  return { load, reset };
}

describe.each(neighbours)('beside %s, a boundary that code resets', (_, Neighbour) => {
  it.each(allForms)('loads the %s form again after 1.5 s', async (_, Reader) => {
    const { load, reset } = await showFailure(Reader, Neighbour);
    await elapseInSteps(1500, 50);
    load.mockResolvedValue('signed in');
    await reset();
    expect([visibleText(), load.mock.calls.length]).toEqual(['signed in', 2]);
  });

  it('loads again outside act', async () => {
    const load = failingLoader(error, 5);
    const page = renderOutsideAct(app(1, <KeyedReader load={load} />, Neighbour));
    await page.shows('failed: down');
    await pause(1500);
    load.mockResolvedValue('signed in');
    const failedButton = page.container.querySelector('button')!;
    page.render(app(2, <KeyedReader load={load} />, Neighbour));
    await until(() => expect(failedButton.isConnected).toBe(false));
    expect(load).toHaveBeenCalledTimes(2);
    await page.shows('signed in');
  });

  describe.each(sharedForms)('loads the %s form with no wait', (_, Reader) => {
    it.each([
      ['invalidate(key)', () => invalidate(['item', 1])],
      ['invalidate()', () => invalidate()],
      ['remove(key)', () => cache.remove(['item', 1])],
    ])('after %s', async (_, change) => {
      const { load, reset } = await showFailure(Reader, Neighbour);
      load.mockResolvedValue('signed in');
      await step(change);
      await reset();
      expect([visibleText(), load.mock.calls.length]).toEqual(['signed in', 2]);
    });
  });
});

describe.each(allForms)('with no DOM events, the %s form', (_, Reader) => {
  it('loads for each of 12 presses of Retry, 1.5 s apart', async () => {
    const { load, reset } = await showFailure(Reader, () => null);
    for (let press = 0; press < 12; press++) {
      await elapseInSteps(1500, 100);
      await reset();
    }
    expect([visibleText(), load.mock.calls.length]).toEqual(['failed: down', 13]);
  });
});

// For 300 ms after a fallback, React 19 holds an error back, and any update has it render the reader
// again. To the store that looks just like a reset, which is how this test makes those renders.
describe.each(allForms)('once the %s form has thrown an error', (_, Reader) => {
  it.each([50, 70, 95])('renders that are %i ms apart load nothing', async (gap) => {
    fakeClock();
    const load = failingLoader(error, 10);
    const attempt = (count: number) => app(count, <Reader load={load} />, () => null);
    const { update } = await mount(attempt(0));
    await elapseInSteps(10);
    for (let count = 1; count <= 6; count++) {
      await elapseInSteps(gap, gap);
      await update(attempt(count));
    }
    expect([visibleText(), load.mock.calls.length]).toEqual(['failed: down', 1]);
  });
});

describe('resets that come half a second after each failure', () => {
  async function failThreeTimes(options?) {
    const Reader = (props) => <KeyedReader {...props} options={options} />;
    const { load, reset } = await showFailure(Reader, () => null);
    const resetSoon = () => elapseInSteps(500).then(reset);
    await resetSoon();
    await resetSoon();
    return { load, resetSoon, state: () => [visibleText(), load.mock.calls.length] };
  }

  it('load at once three times, and then after a second', async () => {
    const { resetSoon, state } = await failThreeTimes();
    await resetSoon();
    expect(state()).toEqual(['failed: down', 4]);
    await resetSoon();
    await elapseInSteps(900);
    expect(state()).toEqual(['loading', 4]);
    await elapseInSteps(200);
    expect(state()).toEqual(['failed: down', 5]);
  });

  it('are counted anew after a success', async () => {
    const { load, resetSoon, state } = await failThreeTimes({ poll: 100, keepOnError: false });
    load.mockResolvedValueOnce('back');
    await resetSoon();
    expect(state()).toEqual(['back', 4]);
    await elapseInSteps(200);
    expect(state()).toEqual(['failed: down', 5]);
    await resetSoon();
    expect(state()).toEqual(['failed: down', 6]);
  });
});
