// For development only: what it means when a name is defined again.
//
//   the same file, at a URL not seen before     a hot reload, which Vite serves as api.ts?t=1712
//   other code, in another file or in one tick  two functions that would share their values
//   anything else                               a call in a render, or one in each test

import { soon } from '../data/deferred';
import { textOf } from '../data/keys';
import { findEntries } from '../store/filters';
import { invalidateMatching } from '../store/invalidation';
import { getProvidedStores } from '../store/provided';
import { getShared } from '../store/shared';
import type { Definition } from '../store/sources';
import { warnOnce } from '../store/warnings';

type AnyFunction = (...args: never) => unknown;

/** Where a definition comes from. */
export interface Origin {
  /** The public function that the app called, such as `cached`. */
  maker: AnyFunction;
  /** The function that the app wrote, before any wrapping. */
  written: AnyFunction;
}

/** The latest definition of a name. */
interface Defined {
  definition: Definition;
  written: AnyFunction;
  /** The URL of the module that made it, without the query. */
  file: string;
  /** The whole URLs of all the modules that have defined the name. */
  urls: Set<string>;
  isFromThisTick: boolean;
}

/**
 * By name. Copies of the package do not share this: a Next.js server compiles one module twice, for
 * Server and for Client Components, and those are not two functions.
 */
const latest = /* @__PURE__ */ new Map<string, Defined>();

/** A name may hold an id, as in `cached(['user', id], load)`, so there may be no end of them. */
const MAX_NAMES = 1000;

/** Returns the URL of the module that called a function, or `''` if the engine does not tell. */
function callerUrlOf(maker: AnyFunction): string {
  const trace: { stack?: unknown } = {};
  Error.captureStackTrace?.(trace, maker);
  return /([^\s(@]+):\d+:\d+\)?$/m.exec(String(trace.stack))?.[1] ?? '';
}

/** Reloads the entries of an edited function, with its new code. */
function reload(old: Definition, edited: Definition): void {
  const oldFn = old.fn;
  // Components keep the old function until React refreshes them, and a router keeps it for good.
  Object.assign(old, edited);
  for (const store of new Set([getShared().store, ...getProvidedStores()])) {
    if (!store) continue;
    for (const entry of findEntries(store, { key: edited.name })) {
      for (const { source } of [entry, ...entry.watchers]) {
        if (source?.fn === oldFn) source.fn = edited.fn;
      }
    }
    void invalidateMatching(store, edited.name);
  }
}

/** Notes a definition. If its name has one already, this reloads that name's entries or warns. */
export function noteDefinition(definition: Definition, { maker, written }: Origin): void {
  const name = textOf(definition.name);
  const last = latest.get(name);
  const url = callerUrlOf(maker);
  const file = url.split('?')[0]!;
  const urls = last?.urls ?? new Set();

  if (last?.file === file && !urls.has(url)) {
    // The edited module has yet to run to its end, and the function may use what it declares there.
    soon(() => reload(last.definition, definition));
  } else if (last && (last.file !== file || last.isFromThisTick)) {
    if (String(last.written) !== String(written)) {
      warnOnce(
        `Two different functions are cached under the name ${name}, so each may get the other's ` +
          'values. Give each a name of its own.',
      );
    }
  }

  const defined = { definition, written, file, urls: urls.add(url), isFromThisTick: true };
  soon(() => (defined.isFromThisTick = false));
  if (!last && latest.size >= MAX_NAMES) latest.clear();
  latest.set(name, defined);
}
