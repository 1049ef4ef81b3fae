import type { Attachment, KeyParts } from '../core';
import { reasonOf } from '../data/serialize';

/** Passes an add-on's failures to the store, each only once: a bad value fails on every write. */
export interface Reporter {
  /** Reports a failure, unless one with the same `subject` has been reported. */
  once(subject: string, error: unknown, key?: KeyParts): void;
  /** Reports what a storage threw, once for each error name: a full one fails all writes alike. */
  storageFailure(error: unknown, key?: KeyParts): void;
  /** Lets a subject be reported again, as when its value has been stored after all. */
  forget(subject: string): void;
}

/** Makes a reporter. Pass it the `report` that `attach` returns. */
export function createReporter(report: Attachment['report']): Reporter {
  const reported = new Set<string>();

  function once(subject: string, error: unknown, key?: KeyParts): void {
    if (reported.has(subject)) return;
    reported.add(subject);
    report(error, key);
  }

  return {
    once,
    storageFailure: (error, key) => once(`storage ${(error as Error | null)?.name}`, error, key),
    forget: (subject) => void reported.delete(subject),
  };
}

/** Makes an error that says what failed, followed by the reason. `root` is as for `reasonOf`. */
export function explain(message: string, cause: unknown, root?: string): Error {
  return new Error(`${message} ${reasonOf(cause, root)}.`, { cause });
}
