import { warnOnce } from './development/warnings';
import { warnOfStoreOptions } from './options/names';
import { withOptions } from './options/options';
import type { Options, Source } from './state';
import type { EntryOptions, Key, KeyParts } from './types';

/** Marks a `cached` function, and holds its definition. */
export const DEFINITION: unique symbol = Symbol.for('react-keyed-cache.definition');

/** What `cached` was given. */
export interface Definition {
  name: KeyParts;
  fn: Source['fn'];
  options: EntryOptions | undefined;
}

/** A source with the key that it loads. A private call has no key. */
export interface Target extends Source {
  key: Key | undefined;
}

/** Returns the definition behind a `cached` function, or behind a key that one made. */
export function definitionOf(value: unknown): Definition | undefined {
  return (value as { [DEFINITION]?: Definition } | undefined)?.[DEFINITION];
}

/** Returns the key of a `cached` function for some arguments, less any trailing `undefined`. */
export function keyFor({ name }: Definition, args: readonly unknown[]): KeyParts {
  const key = [...name, ...args];
  while (key.length > name.length && key[key.length - 1] === undefined) key.pop();
  return key;
}

/**
 * Makes sense of the arguments of a read in any of its forms: a key and a function, a `cached`
 * function and its arguments, or a plain function and its deps. A skipped read gives `undefined`.
 */
export function parseTarget(
  defaults: Options,
  first: unknown,
  second: unknown,
  given: unknown,
): Target | undefined {
  const definition = typeof first === 'function' ? definitionOf(first) : undefined;
  const options = withOptions(withOptions(defaults, definition?.options), given);
  if (process.env.NODE_ENV !== 'production')
    [definition?.options, given].forEach(warnOfStoreOptions);
  // `id && ['user', id]` gives one of these. The empty string is a key.
  if (!first && first !== '') return;

  if (typeof first !== 'function') {
    if (process.env.NODE_ENV !== 'production' && definitionOf(second)) {
      throw new TypeError('A cached function has its own key: call useCache(getUser, [id]).');
    }
    if (process.env.NODE_ENV !== 'production' && first === '') {
      warnOnce(
        "A read has '' as its key, which does not skip it. If that comes from text && [...], " +
          "write text !== '' && [...].",
      );
    }
    if (typeof second === 'function') {
      return { key: first as Key, fn: second as Source['fn'], args: undefined, options };
    }
    throw new TypeError(
      'Expected a key and a function' +
        (process.env.NODE_ENV !== 'production'
          ? ", as in useCache(['user', id], loadUser). To skip a read, pass null for the key."
          : ''),
    );
  }

  const args = second === undefined ? [] : second;
  if (!args) return;
  if (!Array.isArray(args)) {
    throw new TypeError(
      'Deps and arguments must be an array' +
        (process.env.NODE_ENV !== 'production' ? ', as in useCache(fn, [id])' : ''),
    );
  }
  const fn = definition?.fn ?? (first as Source['fn']);
  return { key: definition && keyFor(definition, args), fn, args, options };
}
