// An app's minifier cannot tell which properties are private, so the build shortens these itself.
// A name may be listed only if nothing outside src/ reads or writes a property of that name: not a
// user, React, the platform, a stored format, or devalue, which the CJS build contains. A field that
// is not listed keeps its name. `npm run test:build` runs the tests on the result.
const privateFields = `
  entry failure invalidatedBy watchers hold committed attempt shown dueAt defaults
  outbox suspense isSubscribed isOutdated deadlines attempted timesThrown slot isSync overlay
  unkeyed held suspendedCount wakes holders idleSince suspendedAt isForRequest keyed timers
  unsettled fullInvalidations getSnapshot retryAt inputsSeen keptUntil isCommitted older newer
  wasMissed newest thrown fullRemovals inputs commitDeps instance undecided isFatal owner
  inputsAtHold getServed tagged idleCount retryingUntil holdCount streaks listeners plugins
  isChanged failedAttempts isReplacement isAwaited repeats wakesSeen counts oldest watcherCount
  isFlushing blockedBy selection isRemoval isClaimed token triedAt runInScope onDue stopListening
  inputsAtWake findRequestStore lastId ticket onLoadingChange onServe neverSuspends isUpdating
  isUnsettled setTicket hasOptions
`;

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

const shortName = (index: number): string =>
  '$'.repeat(Math.floor(index / LETTERS.length)) + LETTERS[index % LETTERS.length];

/** Each private field's name in dist/. It is fixed, since the ESM and CJS builds share one store. */
export const shortNames: Record<string, string> = Object.fromEntries(
  privateFields
    .trim()
    .split(/\s+/)
    .map((name, index) => [name, shortName(index)]),
);
