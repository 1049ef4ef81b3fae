import type { EntryInfo } from '../core';
import { MAX_NOTED, type DatedCommand } from './note-format';

/** Past this many, the commands of the most frequent type give way to one that matches all. */
const MAX_COMMANDS = 1000;

/** A command that may not have had its whole effect on the storage. */
export interface PendingCommand extends DatedCommand {
  matches(info: EntryInfo): boolean;
  /** It came in another page's note, which stays stored until the command is done. */
  isFromNote?: boolean;
  /** A scan that began after it has applied it to the records that this page did not know. */
  isScanned?: boolean;
}

/**
 * The invalidations, removals and logouts that are under way. Each is applied at once to the known
 * records, by the next scan to all others, and is forgotten when the resulting writes have landed.
 */
export class CommandList {
  #commands: PendingCommand[] = [];

  /** Those that the storage must still be scanned for. */
  get unscanned(): PendingCommand[] {
    return this.#commands.filter(({ isScanned }) => !isScanned);
  }

  /** Those that were given in this page. */
  get own(): PendingCommand[] {
    return this.#commands.filter(({ isFromNote }) => !isFromNote);
  }

  /** Whether a logout is waiting for a scan. */
  get isClearing(): boolean {
    return this.unscanned.some(({ type }) => type === 'clear');
  }

  /** Adds a command to the list, which stays bounded while a storage does not answer. */
  add(command: PendingCommand): void {
    // A note is of bounded length already.
    if (command.isFromNote) return void this.#commands.push(command);
    if (command.type === 'clear') this.#commands = [];
    if (this.#commands.push(command) <= MAX_COMMANDS) return;

    const alike = this.own.filter(({ type }) => type === command.type);
    // One removal among many invalidations must not turn into "remove everything".
    if (alike.length < MAX_COMMANDS / 2) return;
    const replaced = new Set(alike.slice(MAX_NOTED / 2));
    const matches = (): boolean => true;
    this.#commands = this.#commands.filter((other) => !replaced.has(other));
    this.#commands.push({ ...command, filter: { predicate: matches }, matches });
  }

  /** Forgets all commands, once they are done. */
  reset(): void {
    this.#commands = [];
  }
}

/** Whether a command leaves alone a record whose value arrived at this time. */
export function spares({ type, madeAt, isFromNote }: PendingCommand, arrivedAt: number): boolean {
  // This page's logout spares no record, even one that another tab has reloaded since.
  return arrivedAt > madeAt && (type !== 'clear' || !!isFromNote);
}
