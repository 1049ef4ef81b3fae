// For development only: what it means when a name is defined again.
//
//   other code in another file, or in one run of a file   two functions that would share their values
//   a new version of the same file                        a hot reload
//   anything else                                         a call in a render, or one in each test
//
// A dev server marks an edited module by a query in its URL. Vite's is new each time (api.ts?t=1712).
// Turbopack's is always the same, so the function's code counts towards the version too. Each version
// reloads only once, so that definitions which take turns in renders cannot loop.

import { soon } from '../data/deferred';
import { textOf } from '../data/keys';
import { safely } from '../store/events';
import { findEntries } from '../store/filters';
import { invalidateMatching } from '../store/invalidation';
import { getProvidedStores } from '../store/development/provided';
import { getShared } from '../store/shared';
import type { Definition } from '../store/sources';
import { warnOnce } from '../store/development/warnings';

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
  /** The text of the function that the app wrote. */
  code: string;
  /** The URL of the module that made it, without the query. */
  file: string;
  /** That URL in full. */
  url: string;
  /** Every version that has defined the name. */
  versions: Set<string>;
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
  // A frame is "at name (url:1:2)" or "at url:1:2" in V8, and "name@url:1:2" elsewhere.
  const url = /(?:at (?:.*? \()?|@)(.+):\d+:\d+\)?$/m.exec(String(trace.stack))?.[1] ?? '';
  // A server names one file now by its path and now by its URL.
  return url.startsWith('file://') ? (safely(() => decodeURI(url.slice(7))) ?? url) : url;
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
  const code = String(written);
  const version = url === file ? url : url + code;
  const versions = last?.versions ?? new Set();

  if (last && (last.file !== file || (last.url === url && last.isFromThisTick))) {
    if (last.code !== code) {
      warnOnce(
        `Two different functions are cached under the name ${name}, so each may get the other's ` +
          'values. Give each a name of its own.',
      );
    }
  } else if (last && !versions.has(version)) {
    // The edited module has yet to run to its end, and the function may use what it declares there.
    soon(() => reload(last.definition, definition));
  }

  versions.add(version);
  const defined = { definition, code, file, url, versions, isFromThisTick: true };
  soon(() => (defined.isFromThisTick = false));
  if (!last && latest.size >= MAX_NAMES) latest.clear();
  latest.set(name, defined);
}
