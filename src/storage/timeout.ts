import type { Reporter } from './reporter';

/** How long a storage may take to answer before nothing waits for it any more. */
const STORAGE_TIMEOUT = 10_000;

/**
 * Resolves when a storage's work has ended or, with a report, when it has taken too long. It never
 * rejects: a failure of the work is reported too.
 */
export function waitAtMost(
  reporter: Reporter,
  work: PromiseLike<unknown>,
  limit: number = STORAGE_TIMEOUT,
): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      const error = new Error(`The storage did not answer in ${limit} ms. The cache carries on.`);
      fail(Object.assign(error, { name: 'TimeoutError' }));
    }, limit);
    function end(): void {
      clearTimeout(timer);
      resolve();
    }
    function fail(error: unknown): void {
      reporter.storageFailure(error);
      end();
    }
    work.then(end, fail);
  });
}
