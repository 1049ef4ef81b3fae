// One attempt at a derived value: check the inputs, and run the function unless all are as they were.

import { parseKeyedTarget, withSteadyArgs } from '../cache/fetching';
import { noop } from '../data/deferred';
import { textOf } from '../data/keys';
import { callSource } from '../store/attempts';
import { ensureEntry } from '../store/entry';
import { NOTHING, type Source } from '../store/state';
import { adoptSource } from '../store/watching';
import { link, unlink, updateUseNow } from './edges';
import { ensureVertex, isActive, type Edge, type Run, type Vertex } from './graph';
import { createStopError, readInput } from './inputs';

function answerOf(run: Run, edge: Edge): Promise<unknown> {
  let answer = run.answers.get(edge);
  if (!answer) {
    run.answers.set(edge, (answer = readInput(run, edge)));
    // A function may start several reads, and stop at the first that fails.
    answer.catch(noop);
  }
  return answer;
}

function linkTarget({ vertex }: Run, args: unknown[]): Edge {
  const { graph } = vertex;
  const target = parseKeyedTarget(graph.store, args);
  if (!target) {
    throw new TypeError(
      'read() cannot skip a read' +
        (process.env.NODE_ENV !== 'production' ? '. Check for null before calling it.' : ''),
    );
  }
  const entry = ensureEntry(graph.store, target.key!);
  const source = withSteadyArgs(target);
  const edge = link(vertex, ensureVertex(graph, entry), source);
  adoptSource(entry, source);
  return edge;
}

function refuseRead({ vertex, isOver }: Run): Promise<never> {
  if (isOver) {
    return Promise.reject(
      new Error(
        `read() was called after the function of ${textOf(vertex.entry.key)} had finished` +
          (process.env.NODE_ENV !== 'production' ? '. Await each read before returning.' : ''),
      ),
    );
  }
  const refusal = Promise.reject(createStopError());
  refusal.catch(noop);
  return refusal;
}

function createRead(run: Run): (...args: unknown[]) => Promise<unknown> {
  const listed = new Set<Edge>();
  let isBatchOpen = false;
  const closeBatch = (): void => void (isBatchOpen = false);
  return (...args) => {
    if (!isActive(run)) return refuseRead(run);
    const edge = linkTarget(run, args);
    const answer = answerOf(run, edge);
    if (listed.has(edge)) return answer;
    listed.add(edge);
    if (!isBatchOpen) run.batches.push([]);
    isBatchOpen = true;
    run.batches.at(-1)!.push(edge);
    // Once the function has an answer, its next read may depend on that.
    answer.then(closeBatch, closeBatch);
    return answer;
  };
}

/**
 * Whether the inputs of the last run are all as it saw them. They are asked for as the function
 * asked, so none is loaded that it would no longer read, and parallel loads stay parallel.
 */
async function areInputsEqual(
  run: Run,
  batches: Edge[][],
  seen: Map<Edge, unknown>,
): Promise<boolean> {
  for (const batch of batches) {
    const isEqual = await new Promise<boolean>((resolve) => {
      let left = batch.length;
      for (const edge of batch) {
        // The first difference decides: the function may not need the slower inputs any more.
        answerOf(run, edge).then(
          (value) => (Object.is(value, seen.get(edge)) ? --left || resolve(true) : resolve(false)),
          () => resolve(false),
        );
      }
    });
    if (!isEqual) return false;
  }
  return true;
}

async function compute(run: Run, source: Source): Promise<unknown> {
  const { vertex, load } = run;
  const { entry, origin } = vertex;
  const { store } = entry;
  const ttl = Math.min(load.source.options.ttl, entry.limits.ttl);
  // The function may do more than read, so its own `ttl` and `poll` run it again.
  const isDue = !origin || load.cause === 'expiry' || store.now() >= origin.computedAt + ttl;
  if (!isDue && (await areInputsEqual(run, origin.batches, origin.seen)) && vertex.origin) {
    for (const batch of origin.batches) run.batches.push(batch);
    run.computedAt = origin.computedAt;
    return entry.value;
  }
  if (!isDue && !isActive(run)) throw createStopError();

  const args = [createRead(run), ...source.args!];
  const value = await callSource(store, { ...source, args }, run.attempt!);
  run.computedAt = store.now();
  return value;
}

/** Leaves a dependent with the inputs that a run has read, and no others. */
function replaceInputs(run: Run): void {
  const read = new Set(run.batches.flat());
  for (const edge of run.vertex.inputs.values()) {
    if (!read.has(edge)) unlink(edge);
  }
}

/** Sets how the store treats the failure of a run, where that differs from any other load's. */
function adjustForFailure({ vertex, load, answered }: Run): void {
  const options = { ...load.source.options };
  const failed = [...answered].filter(({ seen }) => seen === NOTHING);
  // The input has had its retries. With `retry: 3` as a default, a chain would multiply them at each link.
  if (failed.some(({ source }) => source.options.retry)) options.retry = 0;
  // An old value that no longer matches its inputs is wrong, so readers get the error as after an
  // invalidation. But a dependent keeps its value for as long as a failed input keeps its own.
  if (vertex.entry.invalidatedBy === 'input') {
    const isKept = failed.length > 0 && failed.every(({ input }) => !input.entry.failure?.isFatal);
    options.keepOnError ??= isKept || !options.environment.isOnline();
  }
  load.source = { ...load.source, options };
}

/** Makes one attempt at a dependent's value. `source` is the user's function and its arguments. */
export async function runDerived(vertex: Vertex, source: Source): Promise<unknown> {
  const { entry } = vertex;
  const load = entry.load!;
  const run: Run = (vertex.run = {
    vertex,
    load,
    attempt: load.attempt,
    demand: (vertex.demand ??= { since: entry.store.now(), cause: load.cause }),
    isPushed: load.cause === 'input' && entry.watchers.length > 0,
    answers: new Map(),
    answered: new Set(),
    batches: [],
    newest: 0,
    validUntil: Infinity,
  });
  updateUseNow(vertex);
  try {
    return await compute(run, source);
  } catch (error) {
    if (isActive(run)) {
      vertex.origin = undefined;
      adjustForFailure(run);
    }
    throw error;
  } finally {
    if (isActive(run)) {
      replaceInputs(run);
      run.isOver = true;
    }
  }
}
