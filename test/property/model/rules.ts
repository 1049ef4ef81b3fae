import { isDeepStrictEqual } from 'node:util';
import { countTimers } from '../../support/simulated-page';
import { isShared, keyOf, valueOf, type Value } from './model';
import type { World } from './world';

/** Checks a value that a reader or a caller sees for an item. */
export function checkValue(world: World, id: number, value: Value | undefined): void {
  if (!value) return;
  const item = world.model.item(id);
  world.require(value.id === id, 'A value belongs to its key', { id, value });
  world.require(value.version >= item.oldestAllowed, 'An old value never comes back', value);
  if (!isShared(id)) return;
  item.oldestAllowed = Math.max(item.oldestAllowed, value.version);
}

function checkWrites(world: World, value: Value): void {
  const item = world.model.item(value.id);
  for (const { number, state, isLayered, item: target } of world.model.writes) {
    if (target !== item) continue;
    const times = value.writes.filter((other) => other === number).length;
    // The value that a hidden reader brings back is from before the writes that followed its eviction.
    const mustShow = isLayered && !item.wasEvicted;
    const isRight = state === 'refused' ? times === 0 : mustShow ? times === 1 : times <= 1;
    world.require(isRight, 'A write shows once, unless it failed', { number, state, value });
  }
  const open = world.model.openWrites(item).filter((write) => write.isLayered);
  const expected = open.map((write) => write.number);
  const shown = value.writes.filter((number) => expected.includes(number));
  world.require(isDeepStrictEqual(shown, expected), 'Pending writes show in order', value);
}

function checkExpiry(world: World, id: number): void {
  const { model, setup } = world;
  const item = model.item(id);
  const isDue = setup.ttl > 0 && Date.now() > item.arrivedAt + setup.ttl;
  if (!isDue || item.interruptions || model.openWrites(item).length) return;
  world.require(model.liveRequests(id).length, 'An expired value on screen is reloading', id);
}

/** The rules that hold whenever React has nothing left to do, whatever is still in flight. */
export function checkAtRest(world: World): void {
  const { model, cache, page, watches } = world;
  for (const { ids, values, error } of page.views) {
    if (error) page.caught.push(error);
    ids.forEach((id, index) => {
      const value = values[index];
      checkValue(world, id, value);
      if (!value || !isShared(id)) return;
      const stored = cache.get(keyOf(id));
      world.require(value === stored, 'A reader shows what the store holds', { value, stored });
      checkWrites(world, value);
      checkExpiry(world, id);
    });
  }
  for (const [id, { heard }] of watches) {
    world.require(heard === cache.get(keyOf(id)), 'A watcher hears of each change', { id, heard });
  }
  for (const error of page.caught.splice(0)) {
    world.require(model.failures.has(error), 'Only real failures reach a reader', String(error));
  }
  for (const { id } of model.items.filter((item) => isShared(item.id))) {
    world.require(model.liveRequests(id).length <= 1, 'A key has one load at a time', id);
  }
}

/**
 * The rules that hold once everything has been answered. Until the page has `recovered`, by a reset
 * and a return of focus, a failure may still show or leave a value stale.
 */
export function checkQuiet(world: World, recovered: boolean): void {
  const { model, cache, page, unsettled } = world;
  const { views } = page;
  page.contents.forEach(({ reads, isHidden }, slot) => {
    if (isHidden || (!recovered && page.failed.has(slot))) return;
    const shown = views.filter((view) => view.slot === slot).map((view) => view.read);
    const isShown = shown.length === reads.length && reads.every((read) => shown.includes(read));
    world.require(isShown, 'No reader is left suspended', { slot, reads, shown });
  });
  for (const { read, ids, values, error, own } of views) {
    ids.forEach((id, index) => {
      const [item, value] = [model.item(id), values[index]];
      if (!recovered && (value ? item.isExcused : error)) return;
      const isCurrent = isShared(id)
        ? isDeepStrictEqual(value, valueOf(item))
        : value && value.version >= Math.max(item.wanted, own.wanted);
      world.require(isCurrent, "A reader shows the server's value", { read, value, item });
    });
  }
  world.require(!unsettled.size, 'Every promise settles', [...unsettled]);
  const stuck = cache.entries((_, info) => info.isLoading);
  world.require(!stuck.length, 'No load remains', stuck);
}

/** The rules that hold once the page is gone and its holds have lapsed, with loads unanswered. */
export function checkLeft(world: World): void {
  const { model, cache, setup, unsettled } = world;
  if (unsettled.size) return;
  const { entries } = cache.stats();
  world.require(entries <= setup.maxEntries, 'Unwatched entries keep to maxEntries', entries);
  const live = model.requests.filter(({ signal }) => !signal.aborted).map(({ value }) => value);
  if (setup.gcTime <= 1000) world.require(!live.length, 'A load that nobody wants aborts', live);
}

/** The rules that hold once `gcTime` has passed as well. */
export function checkEmpty(world: World): void {
  const { cache, unsettled } = world;
  world.require(!unsettled.size, 'Every promise settles', [...unsettled]);
  world.require(!cache.stats().entries, 'No entry or hold remains', cache.entries());
  world.require(!countTimers(), 'No timer remains', countTimers());
}
