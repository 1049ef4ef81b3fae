import { isPlainObject } from '../data/plain';
import { parseFilter } from '../store/filters';
import { withOptions } from '../store/options/options';
import type { Filter } from '../store/types';
import { warnOfUnknownOptions } from './warnings';

const OPTION_TYPES = {
  optimistic: 'function',
  onSuccess: 'function',
  onError: 'function',
  onSettled: 'function',
  queue: 'string',
};

/** Checks the list that the option `invalidates` is, or returns. */
export function checkFilters(filters: unknown): readonly Filter[] {
  const expected =
    'Option "invalidates" must give a list of filters' +
    (process.env.NODE_ENV !== 'production' ? ", as in [['todo', id]]." : '.');
  if (!Array.isArray(filters)) throw new TypeError(expected);
  try {
    for (const filter of filters) parseFilter(filter);
  } catch (cause) {
    throw new TypeError(`${expected} ${(cause as Error).message}`, { cause });
  }
  return filters;
}

/** Checks a mutation's function and options, before anything is sent. */
export function checkMutation(fn: unknown, options: unknown = {}): void {
  if (typeof fn !== 'function') {
    throw new TypeError(
      'A mutation needs a function to run' +
        (process.env.NODE_ENV !== 'production' ? ', as in () => api.save(todo)' : ''),
    );
  }
  if (!isPlainObject(options)) throw new TypeError('Options must be an object');
  for (const [name, type] of Object.entries(OPTION_TYPES)) {
    if (options[name] !== undefined && typeof options[name] !== type) {
      throw new TypeError(
        `Invalid option "${name}"` +
          (process.env.NODE_ENV !== 'production' ? `: it must be a ${type}.` : ''),
      );
    }
  }
  if (process.env.NODE_ENV !== 'production') warnOfUnknownOptions(options);
  const { invalidates = [], retry, retryDelay } = options;
  withOptions({}, { retry, retryDelay });
  if (typeof invalidates !== 'function') checkFilters(invalidates);
}
