import type { KeyParts } from '../core';
import type { Persister } from './state';

/** How long a storage may take to answer before nothing waits for it any more. */
export const STORAGE_TIMEOUT = 10_000;

/** Passes a failure to the store's `onError`, unless one on the same subject has been. */
export function reportOnce(
  { reported, attachment }: Persister,
  subject: string,
  error: unknown,
  key?: KeyParts,
): void {
  if (reported.has(subject)) return;
  reported.add(subject);
  attachment.report(error, key);
}

/** Reports what a storage threw, once for each kind: a full one fails every write alike. */
export function reportStorageFailure(persister: Persister, error: unknown): void {
  reportOnce(persister, `storage ${(error as Error | null)?.name}`, error);
}

/** Makes an error that says what failed, followed by the reason. */
export function explain(message: string, cause: unknown): Error {
  const { message: reason, path } = (cause ?? {}) as { message?: string; path?: string };
  return new Error(`${message} ${reason}${path ? ` (at value${path})` : ''}.`, { cause });
}

/** Resolves when the storage's work has ended, or with a report once it has taken too long. */
export function waitAtMost(
  persister: Persister,
  limit: number,
  work: Promise<unknown>,
): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      const error = new Error(`The storage did not answer in ${limit} ms. The cache carries on.`);
      reportStorageFailure(persister, Object.assign(error, { name: 'TimeoutError' }));
      resolve();
    }, limit);
    void work.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
