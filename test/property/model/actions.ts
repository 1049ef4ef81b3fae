import { mutate, type Filter } from 'react-keyed-cache';
import { fire, pass, runMicrotasks } from '../../support/simulated-page';
import { groupOf, isShared, keyOf, valueOf, type Item, type Value, type Write } from './model';
import { checkValue } from './rules';
import type { Action } from './scenario';
import type { World } from './world';

type Selection = Pick<Extract<Action, { type: 'invalidate' }>, 'id' | 'by'>;

const pickFrom = <Option>(options: Option[], pick: number) => options[pick % options.length];

/** Returns a filter, with the items that it should reach. */
function select({ model }: World, { id, by }: Selection): [Filter | undefined, Item[]] {
  const group = groupOf(id);
  const where = (test: (id: number) => boolean) =>
    model.items.filter((item) => isShared(item.id) && test(item.id));
  const inGroup = where((other) => groupOf(other) === group);
  const isAlike = (other: unknown) => (other as number) % 2 === id % 2;
  if (by === 'key') return [keyOf(id), [model.item(id)]];
  if (by === 'prefix') return [['item', group], inGroup];
  if (by === 'tag') return [{ tag: `group ${group}` }, inGroup];
  if (by === 'predicate') return [(key) => isAlike(key[2]), where(isAlike)];
  return [undefined, model.items];
}

/** Changes items on the server and invalidates them. The promise must outlast their reloads. */
function changeAndInvalidate(world: World, items: Item[], invalidate: () => unknown): void {
  for (const item of items) world.model.change(item);
  const awaited = items
    .filter(({ id }) => world.cache.entries(keyOf(id))[0]?.readers && world.confirmed(id))
    .filter(({ id }) => world.page.views.some((view) => view.ids.includes(id)))
    .map((item) => ({ ...item }));
  world.track('invalidate', Promise.resolve(invalidate()), () => {
    for (const { id, wanted, interruptions } of awaited) {
      if (world.model.item(id).interruptions !== interruptions) continue;
      const value = world.confirmed(id);
      world.require(value && value.version >= wanted, 'invalidate awaits its reloads', value);
    }
  });
}

function invalidateFromHook(world: World, pick: number): void {
  const view = pickFrom(world.page.views, pick);
  if (!view) return;
  const items = view.ids.map((id) => world.model.item(id));
  if (isShared(view.read.id)) return changeAndInvalidate(world, items, view.invalidate);
  view.own.wanted = ++items[0]!.version;
  world.track('invalidate', Promise.resolve(view.invalidate()));
}

function set({ model, cache }: World, item: Item): void {
  // The value would hold a write whose layer is still on top, and no cache could tell.
  if (model.openWrites(item).some(({ state }) => state === 'applied')) return;
  model.change(item);
  item.oldestAllowed = item.version;
  model.noteArrival(item);
  cache.set(keyOf(item.id), valueOf(item));
}

function fetch(world: World, item: Item): void {
  const { id, wanted } = item;
  const { model } = world;
  const [wasWriting, writeCount] = [model.openWrites(item).length > 0, model.writes.length];
  // During a write, `fetch` gives what readers see rather than wait for a load.
  const mayBeStale = () => wasWriting || model.writes.length > writeCount;
  const promise = world.cache.fetch(keyOf(id), () => world.load(id));
  world.track('fetch', promise, (value) => {
    const isFresh = value.version >= wanted || mayBeStale();
    world.require(value.id === id && isFresh, 'fetch gives a fresh value', { value, wanted });
  });
}

function toggleWatch({ cache, watches }: World, id: number): void {
  watches.get(id)?.stop();
  if (watches.delete(id)) return;
  const watch = {
    heard: cache.get(keyOf(id)),
    stop: cache.watch(keyOf(id), (value) => (watch.heard = value)),
  };
  watches.set(id, watch);
}

function write(world: World, item: Item): void {
  const { number, promise } = world.model.send(item);
  const append = (old: Value | undefined) => old && { ...old, writes: [...old.writes, number] };
  const mutation = mutate(() => promise, {
    cache: world.cache,
    optimistic: (draft) => draft.set(keyOf(item.id), append),
  });
  world.track('mutate', mutation);
}

/** Answers a write in a task of its own, so that the model and the cache hear of it together. */
export async function answerWrite(
  { model }: World,
  open: Write,
  outcome: 'accepted' | 'refused',
): Promise<void> {
  await runMicrotasks();
  model.conclude(open, outcome);
  await runMicrotasks();
}

/** Clicks the retry button of every boundary that shows an error. */
export function resetBoundaries({ page }: World): void {
  fire('click');
  for (const reset of [...page.failed.values()]) reset();
}

/** Does one thing, to the model and to the cache or the page. Returns a promise if it takes time. */
export function act(world: World, action: Exclude<Action, { type: 'goQuiet' }>): unknown {
  const { model, cache, page } = world;
  switch (action.type) {
    case 'mount':
      return page.update(action.slot, { reads: action.reads }, action.inTransition);
    case 'unmount':
      return page.update(action.slot, { reads: [] });
    case 'toggleHidden':
      return page.update(action.slot, { isHidden: !page.contents[action.slot]!.isHidden });
    case 'resetBoundaries':
      return resetBoundaries(world);
    case 'answer':
    case 'fail': {
      const request = pickFrom(model.requests, action.pick);
      return request && model.respond(request, action.type);
    }
    case 'set':
      return set(world, model.item(action.id));
    case 'get':
      return checkValue(world, action.id, cache.get(keyOf(action.id)));
    case 'fetch':
      return fetch(world, model.item(action.id));
    case 'prefetch':
      return world.track(
        'prefetch',
        cache.prefetch(keyOf(action.id), () => world.load(action.id)),
      );
    case 'toggleWatch':
      return toggleWatch(world, action.id);
    case 'invalidate': {
      const [filter, items] = select(world, action);
      return changeAndInvalidate(world, items, () => cache.invalidate(filter));
    }
    case 'invalidateFromHook':
      return invalidateFromHook(world, action.pick);
    case 'remove': {
      const [filter, items] = select(world, action);
      for (const item of items) model.drop(item);
      return cache.remove(filter!);
    }
    case 'cancel': {
      const [filter, items] = select(world, action);
      for (const item of items) model.excuse(item);
      return cache.cancel(filter);
    }
    case 'clear':
      for (const item of model.items) model.drop(item);
      for (const open of model.openWrites()) open.isCleared = true;
      return cache.clear();
    case 'write':
      return write(world, model.item(action.id));
    case 'applyWrite': {
      const open = pickFrom(model.openWrites(), action.pick);
      return open && model.apply(open);
    }
    case 'acceptWrite':
    case 'refuseWrite': {
      const open = pickFrom(model.openWrites(), action.pick);
      return (
        open && answerWrite(world, open, action.type === 'acceptWrite' ? 'accepted' : 'refused')
      );
    }
    case 'focus':
      return fire('focus');
    case 'wait':
      return pass(action.milliseconds);
  }
}
