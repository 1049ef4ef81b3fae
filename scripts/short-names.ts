// An app's minifier cannot tell which properties are private, so the build shortens these itself.
// A name may be listed only if nothing outside src/ reads or writes a property of that name: not a
// user, React, the platform, a stored format, or devalue, which the CJS build contains. A field that
// is not listed keeps its name. `npm run test:build` runs the tests on the result.
const privateFields = `
  store entry failure shown invalidatedBy watchers args phase plugins overlay committed isForRequest
  getServed attempt hold defaults layers outbox fullRemovals getSnapshot attempted deps dueAt
  lastView isOutdated deadlines isSubscribed place instance paging timers held isSync ticket list
  wakes keyed idleSince undecided suspendedCount slot gate timesThrown listeners suspense
  pageJournal unkeyed view readCount thrown branches inputsSeen idleCount wasServedLoading
  suspendedAt retryAt isFatal holders fullInvalidations changedAt pastInvalidations inputs unsettled
  madeAt inFlight isAwaited counts wasMissed newest isFlushing pastRemovals isCommitted commitDeps
  retryingUntil streaks keptUntil older newer wakesSeen commands waitLimit parent isCarried
  isChanged runInScope findRequestStore isUnsettled earliest onDue failedAttempts inputsAtHold
  blockedBy isRemoval hook tagged stalled direction settleCount oldest owner isStopped selection
  triedAt scopes settled unread isReplacement repeats watcherCount confirm hasOptions arrival
  renders requests journal isServed pager waking askingUntil isGiven inputsAtWake inputsAtMove
  inputsAtQuietMove restarts loadPage getServerSnapshot onLoadingChange stopListening lastId onServe
  queues appliedSnapshots taker isClaimed token neverSuspends isUpdating inherit discard accepted
  isWaiting serverComponents leave onThrow parts setTicket hydrationState suspend since configure
  controller contexts createUnshared records rules attachment saved matches scan queued isRestored
  record notes failed revoked restoring unconfirmed batches reserved mayReach flights isNoteDue
  overtaken schedule reported prefix needsCorrection ended isValueOwed takeScript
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
