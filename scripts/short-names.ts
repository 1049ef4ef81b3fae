// An app's minifier cannot tell which properties are private, so the build shortens these itself.
// A name may be listed only if nothing outside src/ reads or writes a property of that name: not a
// user, React, the platform, a stored format, or devalue, which the CJS build contains. A field that
// is not listed keeps its name. `npm run test:build` runs the tests on the result.
const privateFields = `
  entry store failure invalidatedBy shown watchers deps committed attempt hold instance overlay
  plugins rules records record isForRequest defaults getServed scan attempted dueAt outbox
  fullRemovals queued place saved isOutdated slot held unsettled paging suspense isSubscribed
  deadlines isRestored isSync idleSince madeAt parent timesThrown timers undecided ticket
  setTicket notes failed matches unkeyed suspendedCount wakes suspendedAt getSnapshot retryAt
  thrown isFatal removed revoked restoring view holders fullInvalidations wasMissed newest inputs
  listeners isAwaited isFlushing onDue gate unconfirmed batches isStopped keyed inputsSeen
  keptUntil isCommitted older newer commitDeps owner idleCount retryingUntil streaks isChanged
  failedAttempts counts oldest isRemoval runInScope findRequestStore hook reserved mayReach
  flights attachment overtaken isNoteDue inputsAtHold tagged holdCount isReplacement repeats
  blockedBy selection triedAt isUnsettled schedule reported needsCorrection ended prefix wakesSeen
  watcherCount isClaimed token stopListening inputsAtWake lastId onServe confirm queues
  onLoadingChange neverSuspends isUpdating hasOptions controller inherit discard contexts accepted
journal pageJournal appliedSnapshots earliest hydratedAt isServed isWaiting arrival
  wasServedLoading isCarried layers pager requests taker serverComponents
  createUnshared renders scopes
`;

/** From most to least common in minified code, as the list above is, since that compresses best. */
const LETTERS = 'etnoriacsuldfphmgvybwkxEjTSAOCRIMPNDLFBUVWHKGqzJQXYZ';

/** Capitals, so that no short name is a word such as `fn` or `id`. */
const SUFFIXES = ['', 'E', 'T', 'S', 'A'];

const shortName = (index: number): string =>
  LETTERS[index % LETTERS.length]! + SUFFIXES[Math.floor(index / LETTERS.length)]!;

/** Each private field's name in dist/. It is fixed, since the ESM and CJS builds share one store. */
export const shortNames: Record<string, string> = Object.fromEntries(
  privateFields
    .trim()
    .split(/\s+/)
    .map((name, index) => [name, shortName(index)]),
);
