import { definitionOf, type Definition } from '../mutations/run';
import { indexedDbStorage } from '../storage/indexed-db';
import { checkOption, parseStorageOptions } from '../storage/options';
import type { PersistStorage } from '../storage/types';
import type { OutboxOptions } from './types';

/** The options of `outbox`, checked and with their defaults. */
export interface Settings extends Pick<OutboxOptions, 'classify'> {
  definitions: Map<string, Definition>;
  owner: string;
  storage: PersistStorage;
  name: string;
  version: string;
  /** Names the channel, which all owners share. */
  channelName: string;
  /** Begins the id of each of the owner's records, and names the owner's lock. */
  prefix: string;
}

function parseMutations(mutations: unknown): Settings['definitions'] {
  const expected = 'a list of functions made by mutation()';
  checkOption(Array.isArray(mutations), 'mutations', expected);
  const definitions: Settings['definitions'] = new Map();
  for (const fn of mutations as unknown[]) {
    const definition = definitionOf(fn ?? {});
    const { name = '' } = definition;
    checkOption(!!name, 'mutations', expected);
    const isOnly = (definitions.get(name) ?? definition) === definition;
    checkOption(isOnly, 'mutations', `a list of different names, but two are called "${name}"`);
    definitions.set(name, definition);
  }
  return definitions;
}

/** Checks the options of `outbox`. */
export function parseSettings(options: OutboxOptions | undefined): Settings {
  const given = options ?? ({} as OutboxOptions);
  // Not the database of `persist`: a storage is read whole, and the outbox reads before it sends.
  const { owner, classify, storage = indexedDbStorage('react-keyed-cache-outbox') } = given;
  const definitions = parseMutations(given.mutations);
  const isOwner = typeof owner === 'string' ? owner !== '' : Number.isFinite(owner);
  checkOption(isOwner, 'owner', "the signed-in user's id, or a fixed text if the app has no users");
  checkOption(classify === undefined || typeof classify === 'function', 'classify', 'a function');
  const { name, version } = parseStorageOptions({ ...given, storage });
  // Encoded, so that the ids of "ann" never begin like those of "ann:2".
  const channelName = `react-keyed-cache/outbox:${encodeURIComponent(name)}`;
  const prefix = `${channelName}:${encodeURIComponent(owner)}:`;
  return {
    definitions,
    owner: String(owner),
    classify,
    storage,
    name,
    version,
    channelName,
    prefix,
  };
}
