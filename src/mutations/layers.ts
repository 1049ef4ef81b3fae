import { defer, type Deferred } from '../data/deferred';
import { share } from '../data/sharing';
import { restartLoad } from '../store/loads';
import { review } from '../store/retention';
import { orUndefined, type Entry, type Overlay, type Plugin } from '../store/state';
import { setOverlay, show } from '../store/values';

/** One mutation's optimistic change to one entry. */
export interface Layer {
  entry: Entry;
  /** Returning `undefined` leaves the value as it is. */
  update: (old: unknown) => unknown;
  /** `answered` lasts for `onSuccess`, whose own write to the entry takes the layer's place. */
  phase: 'pending' | 'answered' | 'accepted';
  /** Hears of an updater that throws. The store is in the middle of a change, so it only queues work. */
  onThrow: (error: unknown) => void;
}

interface LayerStack extends Overlay {
  layers: Layer[];
  /** Resolves when no layer is pending. */
  settled?: Deferred<void>;
}

function stackOf(entry: Entry | undefined): LayerStack | undefined {
  return entry?.overlay as LayerStack | undefined;
}

/** A load during a write may or may not see it, so the layer would hide or double the change. */
const holdLoadsBack: Plugin = {
  gate(entry) {
    const stack = stackOf(entry);
    return stack?.isPending() ? (stack.settled ??= defer()).promise : undefined;
  },
};

function keepLayers(entry: Entry, stack: LayerStack, keep: (layer: Layer) => boolean): void {
  stack.layers = stack.layers.filter(keep);
  if (!stack.layers.length && entry.overlay === stack) setOverlay(entry, undefined);
  if (stack.isPending()) return;
  stack.settled?.resolve();
  stack.settled = undefined;
}

function fold(entry: Entry, stack: LayerStack, layers: Layer[], base: unknown): unknown {
  let value = base;
  for (const layer of layers) {
    try {
      const next = layer.update(orUndefined(value));
      if (next !== undefined) value = next;
    } catch (error) {
      keepLayers(entry, stack, (other) => other !== layer);
      layer.onThrow(error);
    }
  }
  return value;
}

function createStack(entry: Entry): LayerStack {
  const stack: LayerStack = {
    layers: [],
    apply: (value) => share(entry.shown, fold(entry, stack, stack.layers, value)),
    accepted: () =>
      fold(
        entry,
        stack,
        stack.layers.filter(({ phase }) => phase === 'accepted'),
        entry.value,
      ),
    isPending: () => stack.layers.some((layer) => layer.phase === 'pending'),
    confirm(value) {
      keepLayers(entry, stack, (layer) => layer.phase === 'pending');
      // Rows that were shown optimistically keep their references once they are confirmed.
      return stack.isPending() ? value : share(entry.shown, value);
    },
    discard: () => keepLayers(entry, stack, () => false),
  };
  return stack;
}

/** Puts a layer on top of its entry. A load in flight starts over once the entry's writes settle. */
export function addLayer(layer: Layer): void {
  const { entry } = layer;
  entry.store.plugins.add(holdLoadsBack);
  if (!entry.overlay) setOverlay(entry, createStack(entry));
  stackOf(entry)?.layers.push(layer);
  if (entry.load?.attempt) restartLoad(entry, entry.load);
  show(entry);
  review(entry);
}

/** Takes a layer off its entry, leaving the others as they are. */
export function removeLayer(layer: Layer): void {
  const { entry } = layer;
  const stack = stackOf(entry);
  if (stack?.layers.includes(layer)) {
    keepLayers(entry, stack, (other) => other !== layer);
    show(entry);
  }
  review(entry);
}

/** Leaves a layer in place until a newer value arrives, so that the old one never flashes back. */
export function acceptLayer(layer: Layer): void {
  const { entry } = layer;
  const stack = stackOf(entry);
  layer.phase = 'accepted';
  if (stack?.layers.every(({ phase }) => phase === 'accepted')) {
    // An entry that nobody reloads would pile up layers, so one stands for them all.
    const value = orUndefined(entry.shown);
    stack.layers = [{ ...layer, update: () => value }];
    keepLayers(entry, stack, () => value !== undefined);
  }
  review(entry);
}
