// Promise 1: no component keeps another's value.
//
// React discards all state of a component that suspends before it mounts. So a private call is
// parked, under its function's text and its deps, for the next attempt by the same owner to find.

import { featureOf } from '../store/shared';
import type { Entry, Source, Store } from '../store/state';
import { textOfDeps } from './deps';

/** A private call whose render React may discard and try again. */
export interface ParkedCall {
  fn: unknown;
  /** The call site, or an object of the component's own once that has mounted. */
  owner: unknown;
  /** What it is filed under. */
  name: string;
  /** A component has committed with it, or it has left the store. */
  isClaimed: boolean;
}

interface Parking {
  calls: WeakMap<Entry, ParkedCall>;
  byName: Map<string, Set<Entry>>;
}

function createParking(store: Store): Parking {
  store.plugins.add({ onDrop: unpark });
  return { calls: new WeakMap(), byName: new Map() };
}

function parkingOf(store: Store): Parking {
  return featureOf(store, 'parking', createParking);
}

function nameOf({ fn, args }: Source): string {
  return fn + textOfDeps(args!);
}

/** Returns the call that an entry was parked for, if it ever was. */
export function parkedCallOf(entry: Entry): ParkedCall | undefined {
  return entry.key ? undefined : parkingOf(entry.store).calls.get(entry);
}

/** Returns the newest parked call of a function with this text and equal deps that passes a test. */
export function findParked(
  store: Store,
  source: Source,
  isOwn: (call: ParkedCall) => boolean,
): Entry | undefined {
  const { calls, byName } = parkingOf(store);
  const alike = (byName.size && byName.get(nameOf(source))) || [];
  return [...alike].filter((entry) => isOwn(calls.get(entry)!)).pop();
}

/** Files a call where later attempts find it. */
export function park(entry: Entry, source: Source, owner: unknown): void {
  const { calls, byName } = parkingOf(entry.store);
  const name = nameOf(source);
  calls.set(entry, { fn: source.fn, owner, name, isClaimed: false });
  byName.set(name, (byName.get(name) ?? new Set<Entry>()).add(entry));
}

/** Takes a call out of the sight of later attempts. */
export function unpark(entry: Entry): void {
  const call = parkedCallOf(entry);
  if (!call || call.isClaimed) return;
  const { byName } = parkingOf(entry.store);
  const alike = byName.get(call.name)!;
  alike.delete(entry);
  if (!alike.size) byName.delete(call.name);
  call.isClaimed = true;
}
