import { pass } from '../support/simulated-page';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Component, Suspense, useLayoutEffect, type PropsWithChildren } from 'react';
import { createRoot } from 'react-dom/client';
import { CacheProvider, createCache, useCache } from 'react-keyed-cache';
import { deferred, type Deferred } from '../support/deferred';
import { liveBytes } from '../support/live-bytes';
import { forms, running, type Cycle, type Loaded } from './forms';

/** What the program is asked to do. */
export interface LeakInput {
  form: keyof typeof forms;
  cycles: number;
  /** Another reader on the page waits all along for a load that never ends. */
  besideStuckReader?: boolean;
  /** Turns eviction off, to show that the measurements notice a leak. */
  keepsEverything?: boolean;
}

/** What it prints. Each list has one item for each fifth of the run. */
export interface LeakReport {
  /** How many cycles began a load, and how many got their value on screen. */
  started: number;
  shown: number;
  uncollected: number[];
  entries: number[];
  /** Bytes that the heap grew by after the first fifth. */
  growth: number;
}

const ROUND = 100;
/** Past React's delay before it reveals a boundary. */
const REVEAL_TIME = 350;
/** Past the longest hold and the default `gcTime`. */
const EVICTION_TIME = 6 * 60_000;

const input = JSON.parse(process.argv[2]!) as LeakInput;
const useForm = forms[input.form];
const cache = createCache(input.keepsEverything ? { gcTime: Infinity, maxEntries: Infinity } : {});
const root = createRoot(document.createElement('div'), { onCaughtError: () => {} });
const report: LeakReport = { started: 0, shown: 0, uncollected: [], entries: [], growth: 0 };
const shown = new Set<number>();
let tracked: Array<WeakRef<Cycle>> = [];

function Reader({ cycle }: { cycle: Cycle }) {
  const value = useForm(cycle);
  useLayoutEffect(() => {
    if (value?.cycle === cycle) shown.add(cycle.id);
  });
  return null;
}

function StuckReader() {
  return useCache('stuck', () => new Promise<null>(() => {}))[0];
}

class Boundary extends Component<PropsWithChildren, { hasFailed: boolean }> {
  override state = { hasFailed: false };
  static getDerivedStateFromError = () => ({ hasFailed: true });
  override render() {
    return !this.state.hasFailed && <Suspense>{this.props.children}</Suspense>;
  }
}

/** Gives each group a boundary and each cycle a new component. `lasting` gets one that stays. */
function show(groups: Cycle[][], lasting: Cycle): Promise<void> {
  root.render(
    <CacheProvider cache={cache}>
      <Boundary>{input.besideStuckReader && <StuckReader />}</Boundary>
      <Boundary>
        <Reader cycle={lasting} />
      </Boundary>
      {groups.map((group, index) => (
        <Boundary key={index}>
          {group.map((cycle) => (
            <Reader key={cycle.id} cycle={cycle} />
          ))}
        </Boundary>
      ))}
    </CacheProvider>,
  );
  return pass(REVEAL_TIME);
}

const resting: Cycle = { id: -1, load: async () => ({ cycle: resting }) };
running.set(resting.id, resting);

/**
 * Mounts 100 readers, which suspend. A quarter are answered and shown, and one fails (React is slow
 * to describe a failure). The rest are abandoned, and their answers come late or never.
 */
async function runRound(firstId: number): Promise<void> {
  const answers = new Map<Cycle, Deferred<Loaded>>();
  const cycles = Array.from({ length: ROUND }, (_, index) => {
    const cycle: Cycle = {
      id: firstId + index,
      load: () => {
        const answer = deferred<Loaded>();
        if (!answers.has(cycle)) answers.set(cycle, answer);
        return answer.promise;
      },
    };
    running.set(cycle.id, cycle);
    tracked.push(new WeakRef(cycle));
    return cycle;
  });
  const [lasting, failed] = cycles as [Cycle, Cycle];
  const [answered, late, never] = [cycles.slice(2, 26), cycles.slice(26, 60), cycles.slice(60)];
  const answer = (group: Cycle[]) => {
    for (const cycle of group) answers.get(cycle)!.resolve({ cycle });
    return pass(REVEAL_TIME);
  };

  await show([answered, [failed], [...late, ...never]], lasting);
  answers.get(failed)!.reject(new Error('Failed', { cause: failed }));
  await answer([lasting, ...answered]);
  await show([], lasting);
  await answer(late);

  report.started += answers.size;
  report.shown += shown.size;
  // The lasting reader's cycle would otherwise keep its whole round.
  answers.clear();
  shown.clear();
  for (const { id } of cycles) running.delete(id);
}

async function measure(): Promise<void> {
  // React keeps the props and state of the render before the last, too.
  for (let times = 0; times < 3; times++) await show([], resting);
  shown.clear();
  await pass(EVICTION_TIME);
  for (let times = 0; times < 2; times++) {
    // A WeakRef holds its target until the turn of the loop ends.
    await nextTurn();
    gc!();
    tracked = tracked.filter((reference) => reference.deref());
  }
  report.uncollected.push(tracked.length);
  report.entries.push(cache.stats().entries);
}

async function main(): Promise<void> {
  Error.stackTraceLimit = 3;
  let warmBytes: number | undefined;
  for (let done = 0; done < input.cycles;) {
    await runRound(done);
    await nextTurn();
    done += ROUND;
    // A WeakMap's table grows to fit the keys that die between collections, and stays that large.
    if (done % 1000 === 0) gc!();
    if (done % (input.cycles / 5) !== 0) continue;
    await measure();
    warmBytes ??= liveBytes();
  }
  report.growth = liveBytes() - warmBytes!;
  console.log(JSON.stringify(report));
}

void main();
