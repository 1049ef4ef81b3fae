// Gives a program a page and a simulated clock. Import it before React, which keeps the timer
// functions that it first sees. React then schedules as in a browser, with no `act`, yet every run
// takes the same course and waiting costs nothing.
import { JSDOM } from 'jsdom';

interface Timer {
  dueAt: number;
  task: () => void;
}

const START_DATE = Date.UTC(2030, 0, 1);
const MAX_TASKS_IN_A_ROW = 5000;

const timers = new Set<Timer>();
const tasks: Array<() => void> = [];
let time = 0;

const { window } = new JSDOM('', { pretendToBeVisual: true });
Object.assign(globalThis, {
  window,
  document: window.document,
  setImmediate: (task: () => void) => tasks.push(task),
  setTimeout(task: () => void, delay = 0) {
    const timer = { dueAt: time + Math.max(delay, 0), task };
    timers.add(timer);
    return timer;
  },
  clearTimeout: (timer: Timer) => timers.delete(timer),
});
Object.defineProperty(globalThis, 'navigator', { value: window.navigator });
// Without `mark` and `measure`, React's development build records no profile.
Object.defineProperty(globalThis, 'performance', { value: { now: () => time } });
Date.now = () => START_DATE + time;

function firstTimer(dueBy: number): Timer | undefined {
  let first: Timer | undefined;
  for (const timer of timers) if (timer.dueAt < (first?.dueAt ?? Infinity)) first = timer;
  return first && first.dueAt <= dueBy ? first : undefined;
}

/** Runs all microtasks, and nothing else. */
export function runMicrotasks(): Promise<void> {
  // A tick queued from a microtask runs once there are no more, and costs less than a turn of the loop.
  return new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));
}

/** Runs React's next task, which is one slice of a concurrent render. */
export async function runSlice(): Promise<void> {
  await runMicrotasks();
  tasks.shift()?.();
  await runMicrotasks();
}

/** Lets time pass, running React's work and each timer as it falls due. */
export async function pass(milliseconds = 0): Promise<void> {
  const end = time + milliseconds;
  await runMicrotasks();
  for (let inARow = 0; inARow < MAX_TASKS_IN_A_ROW; inARow++) {
    const timer = firstTimer(tasks.length ? time : Math.max(time, end));
    if (timer) {
      if (timer.dueAt > time) inARow = 0;
      time = Math.max(time, timer.dueAt);
      timers.delete(timer);
    }
    const task = timer?.task ?? tasks.shift();
    if (!task) return void (time = Math.max(time, end));
    task();
    await runMicrotasks();
  }
  throw new Error('The page never comes to rest');
}

/** Takes up time without yielding, as a slow render does. */
export function block(milliseconds: number): void {
  time += milliseconds;
}

/** Counts the timers that have yet to fire. */
export function countTimers(): number {
  return timers.size;
}

/** Fires an event on the window, such as `click` or `focus`. */
export function fire(type: string): void {
  window.dispatchEvent(new window.Event(type));
}
