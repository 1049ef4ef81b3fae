import { indexedDbStorage } from './indexed-db';
import type { PersistStorage } from './types';

/** The options that every add-on with a storage takes. */
export interface StorageOptions {
  storage?: PersistStorage;
  name?: string;
  version?: string | number;
}

/** Those options, checked and with their defaults. */
export interface StorageSettings {
  /** IndexedDB unless one was given. On a server there is no default. */
  storage: PersistStorage | undefined;
  name: string;
  /** `''` if none was given. */
  version: string;
}

/** Throws unless an option is valid. `expected` completes the sentence "it must be". */
export function checkOption(isValid: boolean, name: string, expected: string): void {
  if (!isValid) throw new TypeError(`Invalid option "${name}": it must be ${expected}.`);
}

/** Checks a `version` option, and returns it as text so that `2` and `'2'` are one version. */
export function parseVersion(version: string | number): string {
  const isValid = typeof version === 'string' || Number.isFinite(version);
  checkOption(isValid, 'version', 'a string or a number');
  return String(version);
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

/** Checks `storage`, `name` and `version`. */
export function parseStorageOptions(options: StorageOptions): StorageSettings {
  const { storage = defaultStorage(), name = 'default', version = '' } = options;
  checkOption(
    storage === undefined || isStorage(storage),
    'storage',
    'an object with entries, set and delete. For localStorage, pass webStorage(localStorage)',
  );
  checkOption(typeof name === 'string', 'name', 'a string');
  return { storage, name, version: parseVersion(version) };
}
