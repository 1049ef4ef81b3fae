// Three tabs add words while the platform's steps happen in any order, the network comes and goes,
// and tabs crash between any two steps.
import fc from 'fast-check';
import { beforeEach, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { createWorld, type Tab } from './world';

beforeEach(fakeClock);

const WEIGHTS = {
  step: 24,
  add: 4,
  addAside: 1,
  refused: 1,
  crash: 2,
  network: 1,
  wait: 1,
  mend: 1,
};
const types = Object.entries(WEIGHTS).flatMap(([type, weight]) => Array(weight).fill(type));
const action = fc.tuple(fc.constantFrom<keyof typeof WEIGHTS>(...types), fc.nat(59));

async function play(actions: Array<[keyof typeof WEIGHTS, number]>) {
  const { server, ...world } = createWorld();
  const screens: string[][] = [];
  /** For each word, the page and queue that it was added in. */
  const lines = new Map<string, string>();
  const [refused, discarded] = [new Set<string>(), new Set<string>()];
  function open() {
    const tab = world.open();
    screens.push(tab.watch());
    return tab;
  }
  const tabs = [open(), open(), open()];

  function add(tab: Tab, name: 'add' | 'addAside') {
    const word = `w${lines.size}`;
    lines.set(word, `${tab.process.name} ${name}`);
    void tab.run(name, word);
    return word;
  }

  function mend(tab: Tab, isDiscard: boolean) {
    const failed = tab.pending.list().find(({ status }) => status === 'failed');
    if (!failed) return;
    const word = failed.args[0] as string;
    if (isDiscard) discarded.add(word);
    else server.refuses.delete(word);
    tab[isDiscard ? 'discard' : 'retry'](failed.id);
  }

  for (const [type, number] of actions) {
    const tab = tabs[number % 3];
    if (type === 'step') for (const turn of [0, 1]) await world.step(number + turn);
    else if (type === 'add' || type === 'addAside') add(tab, type);
    else if (type === 'wait') await advance(1000);
    else if (type === 'mend') mend(tab, number < 30);
    else if (type === 'refused') {
      const word = add(tab, 'add');
      refused.add(word);
      server.refuses.set(word, 422);
    } else if (type === 'crash') {
      tab.close();
      tabs[number % 3] = open();
    } else {
      Object.assign(server, { isReachable: number >= 20, losesAnswers: number >= 45 });
      if (server.isReachable) tab.environment.reconnect();
    }

    const live = tabs.map(({ process }) => process.name);
    const out = server.requests.filter((request) => request.isOut && live.includes(request.tab));
    expect(new Set(out.map((request) => request.tab)).size, 'tabs sending').toBeLessThan(2);
  }

  // From here on all goes well.
  Object.assign(server, { isReachable: true, losesAnswers: false }).refuses.clear();
  for (let round = 0; round < refused.size + 2; round++) {
    for (const tab of tabs) {
      tab.environment.reconnect();
      mend(tab, false);
    }
    await world.settle();
  }

  const stored = [...lines.keys()].filter((word) =>
    world.written.some((text) => text.includes(`"${word}"`)),
  );
  const lost = stored.filter((word) => !discarded.has(word) && !server.words.includes(word));
  expect(lost, 'lost').toEqual([]);
  expect(server.words, 'applied twice').toEqual([...new Set(server.words)]);
  expect(
    server.words.filter((word) => !stored.includes(word)),
    'sent unstored',
  ).toEqual([]);
  for (const line of new Set(lines.values())) {
    const isIn = (word: string) => lines.get(word) === line && !discarded.has(word);
    expect(server.words.filter(isIn), `order in ${line}`).toEqual(stored.filter(isIn));
  }
  expect([world.texts.size, world.isLockHeld()], 'left behind').toEqual([0, false]);

  for (const tab of tabs) expect(tab.listed(), 'still listed').toEqual([]);
  for (const states of screens) {
    const words = states.map((state) => state.split(','));
    const vanished = words.flatMap((state, at) =>
      (words[at - 1] ?? []).filter((word) => word && !state.includes(word) && !refused.has(word)),
    );
    expect(vanished, 'flashed away').toEqual([]);
  }
  vi.clearAllTimers();
}

it('loses, doubles and reorders nothing, whenever tabs crash', async () => {
  const seed = Number(process.env.MODEL_SEED ?? 14);
  const numRuns = Number(process.env.MODEL_RUNS ?? 150);
  const actions = fc.array(action, { maxLength: 150, size: 'max' });
  await fc.assert(fc.asyncProperty(actions, play), { seed, numRuns });
});
