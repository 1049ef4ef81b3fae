import { isPlainObject } from '../../data/plain';
import type { Options } from '../state';
import type { Environment, ReloadTrigger } from '../types';
import { browserEnvironment } from './environment';
import { warnOfUnknownOption } from './names';

const TRIGGERS: readonly ReloadTrigger[] = ['expiry', 'mount', 'focus', 'reconnect'];

/** The options where nobody says otherwise. */
export const DEFAULT_OPTIONS: Options = {
  ttl: Infinity,
  reloadOn: TRIGGERS,
  staleFor: Infinity,
  gcTime: 300_000,
  maxEntries: 10_000,
  environment: browserEnvironment,
};

const isAmount = (value: unknown): boolean => typeof value === 'number' && value >= 0;
const isFunction = (value: unknown): boolean => typeof value === 'function';

function isValid(name: string, value: unknown): boolean {
  switch (name) {
    case 'ttl':
    case 'staleFor':
    case 'gcTime':
    case 'maxEntries':
      return isAmount(value);
    case 'retry':
    case 'poll':
      return value === false || isAmount(value) || isFunction(value);
    case 'retryDelay':
      return isAmount(value) || isFunction(value);
    case 'select':
    case 'entities':
    case 'onError':
      return isFunction(value);
    case 'keepOnError':
    case 'keepPrevious':
      return typeof value === 'boolean';
    case 'reloadOn':
      return Array.isArray(value) && value.every((item) => TRIGGERS.includes(item));
    case 'tags':
      return Array.isArray(value)
        ? value.every((tag) => typeof tag === 'string')
        : isFunction(value);
    case 'environment':
      return Object.keys(browserEnvironment).every((method) =>
        isFunction((value as Environment | null)?.[method as keyof Environment]),
      );
    default:
      return true;
  }
}

function describeValid(name: string): string {
  if (name === 'reloadOn') return `an array of any of ${TRIGGERS.join(', ')}`;
  if (name === 'tags') return 'an array of strings, or a function that returns one';
  if (name === 'environment') return 'an object with isVisible, isOnline and subscribe';
  if (name === 'select' || name === 'entities' || name === 'onError') return 'a function';
  if (name === 'retry' || name === 'poll') return 'a number from 0 up, false or a function';
  if (name.startsWith('keep')) return 'true or false';
  return `a number from 0 up${name === 'retryDelay' ? ', or a function' : ''}`;
}

/** Checks options and lays them over others. One that is `undefined` counts as not given. */
export function withOptions<Base extends object>(base: Base, given: unknown): Base {
  if (given === undefined) return base;
  if (!isPlainObject(given)) throw new TypeError('Options must be an object');

  const options = { ...base } as Record<string, unknown>;
  for (const name in given) {
    const value = given[name];
    if (value === undefined) continue;
    if (process.env.NODE_ENV !== 'production') warnOfUnknownOption(name);
    if (!isValid(name, value)) {
      throw new TypeError(
        `Invalid option "${name}"` +
          (process.env.NODE_ENV !== 'production' ? `: it must be ${describeValid(name)}.` : ''),
      );
    }
    options[name] = value;
  }
  return options as Base;
}
