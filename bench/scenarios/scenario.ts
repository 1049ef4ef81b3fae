import type { Setup, Subject } from '../subject';

/** Figures by name: milliseconds, bytes or counts. */
export type Figures = Record<string, number>;

/** One round of some work, run in the page. `scale` multiplies its size. Throws on a wrong result. */
export type Scenario<Library = Subject> = (
  create: (setup: Setup) => Library,
  scale: number,
) => Promise<Figures>;

export const ENTRIES = 20_000;

/** Makes a scenario that has a new store for each round. */
export function withSubject(
  setup: Setup,
  run: (subject: Subject, scale: number) => Promise<Figures>,
): Scenario {
  return async (create, scale) => {
    const subject = create(setup);
    try {
      return await run(subject, scale);
    } finally {
      subject.dispose();
    }
  };
}

/** Stops the benchmark if some timed work did not give the right result. */
export function check(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`Expected ${what} to be ${expected}, not ${actual}`);
}

/** Waits for the first frame in which something is so. */
export async function until(what: string, isDone: () => boolean): Promise<void> {
  const stopAt = performance.now() + 30_000;
  while (!isDone()) {
    if (performance.now() > stopAt) throw new Error(`Gave up waiting for ${what}`);
    await new Promise(requestAnimationFrame);
  }
}
