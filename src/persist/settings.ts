import { checkOption, parseStorageOptions, type StorageSettings } from '../storage/options';
import { parseInclude, type Include } from './include';
import type { PersistOptions } from './types';

/** The options of `persist`, checked and with their defaults. */
export interface Settings extends StorageSettings {
  include: Include;
  /** Begins the id of each record and note. */
  prefix: string;
  maxAge: number;
  maxRecords: number;
  maxSize: number;
}

const WEEK = 7 * 24 * 60 * 60 * 1000;

/** Checks the options of `persist`. */
export function parseSettings(options: PersistOptions | undefined): Settings {
  const given = options ?? ({} as PersistOptions);
  const { include, maxAge = WEEK, maxRecords = 10_000, maxSize = 25_000_000 } = given;
  const example = "[['todos'], { tag: 'user' }]";
  checkOption(Array.isArray(include), 'include', `a list of filters, as in ${example}`);
  const limits = { maxAge, maxRecords, maxSize };
  for (const [name, limit] of Object.entries(limits)) {
    checkOption(typeof limit === 'number' && limit >= 0, name, 'a number from 0 up');
  }
  const storageSettings = parseStorageOptions(given);
  // Encoded, so that the ids of "app" never begin like those of "app:2".
  const prefix = `react-keyed-cache:${encodeURIComponent(storageSettings.name)}:`;
  return { ...storageSettings, ...limits, include: parseInclude(include), prefix };
}
