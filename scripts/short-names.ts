// An app's minifier cannot tell which properties are private, so the build shortens these itself.
// A name may be listed only if nothing outside src/ reads or writes a property of that name: not a
// user, React, the platform, a stored format, or devalue, which the CJS build contains. A field that
// is not listed keeps its name. `npm run test:build` runs the tests on the result.
const privateFields = `
  store entry failure shown invalidatedBy watchers overlay isForRequest plugins getServed hold
  defaults attempt outbox phase deps layers dueAt fullRemovals isOutdated committed held suspense
  deadlines isSync isSubscribed attempted place pageJournal instance paging idleSince parent
  timers undecided unkeyed suspendedCount wakes suspendedAt getSnapshot retryAt wasServedLoading
  used slot thrown isFatal holders fullInvalidations wasMissed newest inputs listeners isAwaited
  isFlushing changedAt unsettled removed view gate keyed inputsSeen isCommitted commitDeps
  idleCount retryingUntil streaks isChanged runInScope findRequestStore isCarried timesThrown
  ticket keptUntil older newer counts oldest selection triedAt isUnsettled earliest scopes settled
  unread madeAt onDue isStopped failedAttempts inputsAtHold holdCount isReplacement repeats
  blockedBy wakesSeen watcherCount stopListening inputsAtWake lastId onServe confirm queues
  hasOptions appliedSnapshots arrival taker renders isRemoval hook tagged isClaimed token
  onLoadingChange neverSuspends isUpdating controller inherit discard contexts accepted isWaiting
  requests serverComponents createUnshared leave onThrow parts ensure rules records record scan
  queued saved isRestored setTicket notes failed matches revoked restoring unconfirmed batches
  owner reserved mayReach flights attachment overtaken isNoteDue schedule reported needsCorrection
  ended prefix journal isServed pager isValueOwed takeScript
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
