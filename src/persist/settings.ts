import type { Cache } from '../core';
import { indexedDbStorage } from '../storage/indexed-db';
import { parseInclude, type Include } from './include';
import type { PersistStorage } from '../storage/types';
import type { PersistOptions } from './types';

/** Checked options, with their defaults filled in. */
export interface Settings {
  include: Include;
  /** Absent for the module-level store. */
  cache: Cache | undefined;
  /** Absent on a server, unless one was given. */
  storage: PersistStorage | undefined;
  /** Begins the id of each record. */
  prefix: string;
  version: string;
  maxAge: number;
  maxRecords: number;
  maxSize: number;
}

const WEEK = 7 * 24 * 60 * 60 * 1000;

function describeValid(name: string): string {
  if (name === 'include') return "a list of filters, as in [['todos'], { tag: 'user' }]";
  if (name === 'storage') {
    return 'an object with entries, set and delete. For localStorage, pass webStorage(localStorage)';
  }
  if (name === 'name') return 'a string';
  return name === 'version' ? 'a string or a number' : 'a number from 0 up';
}

function check(isValid: boolean, name: string): void {
  if (isValid) return;
  throw new TypeError(
    `Invalid option "${name}"` +
      (process.env.NODE_ENV !== 'production' ? `: it must be ${describeValid(name)}.` : ''),
  );
}

function isStorage(storage: PersistStorage | null): boolean {
  return (['entries', 'set', 'delete'] as const).every(
    (method) => typeof storage?.[method] === 'function',
  );
}

function defaultStorage(): PersistStorage | undefined {
  const isServer = typeof window === 'undefined' && typeof indexedDB === 'undefined';
  return isServer ? undefined : indexedDbStorage();
}

/** Checks the options of `persist`. */
export function parseSettings(options: PersistOptions | undefined): Settings {
  const {
    include,
    cache,
    storage = defaultStorage(),
    name = 'default',
    version = '',
    maxAge = WEEK,
    maxRecords = 10_000,
    maxSize = 25_000_000,
  } = options ?? ({} as PersistOptions);

  check(Array.isArray(include), 'include');
  check(storage === undefined || isStorage(storage), 'storage');
  check(typeof name === 'string', 'name');
  check(typeof version === 'string' || Number.isFinite(version), 'version');
  for (const [limit, amount] of Object.entries({ maxAge, maxRecords, maxSize })) {
    check(typeof amount === 'number' && amount >= 0, limit);
  }

  return {
    include: parseInclude(include),
    cache,
    storage,
    // Encoded, so that the ids of "app" never begin like those of "app:2".
    prefix: `react-keyed-cache:${encodeURIComponent(name)}:`,
    version: String(version),
    maxAge,
    maxRecords,
    maxSize,
  };
}
