import { fire, pass, runMicrotasks, runSlice } from '../../support/simulated-page';
import { act, answerWrite, resetBoundaries } from './actions';
import { checkAtRest, checkEmpty, checkLeft, checkQuiet } from './rules';
import type { Scenario } from './scenario';
import { World } from './world';

/** Longer than React holds back a Suspense reveal, and too short for any timer to rescue a reader. */
const ROUND = 350;
const MAX_ROUNDS = 25;
const HOLD_TIME = 30_000;

function stopIfBroken({ violations }: World): void {
  if (violations.length) throw new Error(violations[0]);
}

async function rest(world: World, milliseconds = 0): Promise<void> {
  await pass(milliseconds);
  checkAtRest(world);
  stopIfBroken(world);
}

/** Answers everything, round after round, until the cache asks for nothing more. */
async function answerAll(world: World): Promise<void> {
  const { model } = world;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    for (const write of model.openWrites()) await answerWrite(world, write, 'accepted');
    for (const request of [...model.requests].reverse()) model.respond(request, 'answer');
    await rest(world, ROUND);
    if (model.requests.length) continue;
    await rest(world, ROUND);
    if (!model.requests.length) return;
  }
  throw new Error('The cache never stops loading');
}

async function goQuiet(world: World): Promise<void> {
  await answerAll(world);
  checkQuiet(world, false);
  stopIfBroken(world);
}

async function recover(world: World): Promise<void> {
  const { page } = world;
  fire('click');
  page.contents.forEach((_, slot) => page.update(slot, { isHidden: false }));
  await goQuiet(world);
  resetBoundaries(world);
  fire('focus');
  await answerAll(world);
  checkQuiet(world, true);
}

async function leave(world: World): Promise<void> {
  world.page.root.unmount();
  for (const { stop } of world.watches.values()) stop();
  world.watches.clear();
  await rest(world, HOLD_TIME + 2000);
  checkLeft(world);
  await answerAll(world);
  await rest(world, world.setup.gcTime + HOLD_TIME);
  checkEmpty(world);
}

/** Plays a scenario against a new store and page, and throws at the first broken rule. */
export async function play({ setup, steps }: Scenario): Promise<void> {
  const world = new World(setup);
  console.error = (...parts: unknown[]) => {
    // React 18 logs each error that a boundary catches.
    const isCaught = world.model.failures.has(parts[0]) || /above error/.test(String(parts[0]));
    world.require(isCaught, 'Nothing is logged', parts.map(String));
  };
  try {
    for (const [action, then] of steps) {
      const waiting = action.type === 'goQuiet' ? goQuiet(world) : act(world, action);
      if (waiting) await waiting;
      if (then === 'rest') await rest(world);
      else if (then === 'slice') await runSlice();
      else if (then === 'microtasks') await runMicrotasks();
    }
    if (!setup.endsAbruptly) {
      await goQuiet(world);
      await recover(world);
    }
    await leave(world);
    stopIfBroken(world);
  } finally {
    // A scenario that failed must leave nothing behind for the next.
    world.page.root.unmount();
    for (const { stop } of world.watches.values()) stop();
    await pass();
    world.cache.clear();
    await pass(ROUND);
  }
}
