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
  /**
   * A `pending` layer holds its entry's loads back, and a `waiting` one, whose request is not out,
   * does not. `answered` lasts for `onSuccess`, whose own write to the entry takes the layer's place.
   */
  phase: 'waiting' | 'pending' | 'answered' | 'accepted';
  /** Hears of an updater that throws. The store is in the middle of a change, so it only queues work. */
  onThrow: (error: unknown) => void;
}

interface LayerStack extends Overlay {
  layers: Set<Layer>;
  pending: Set<Layer>;
  /** How many layers are not accepted. */
  openCount: number;
  /** What the layers last made of a value, and the layers added since, so that a new one costs one call. */
  top?: { base: unknown; value: unknown; added: Layer[] };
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

function releaseLoads(stack: LayerStack): void {
  if (stack.isPending()) return;
  stack.settled?.resolve();
  stack.settled = undefined;
}

function dropLayers(entry: Entry, stack: LayerStack, layers: Iterable<Layer>): void {
  for (const layer of layers) {
    if (stack.layers.delete(layer) && layer.phase !== 'accepted') stack.openCount--;
    stack.pending.delete(layer);
  }
  stack.top = undefined;
  if (!stack.layers.size && entry.overlay === stack) setOverlay(entry, undefined);
  releaseLoads(stack);
}

function fold(entry: Entry, stack: LayerStack, layers: Iterable<Layer>, base: unknown): unknown {
  let value = base;
  for (const layer of layers) {
    try {
      const next = layer.update(orUndefined(value));
      if (next !== undefined) value = next;
    } catch (error) {
      dropLayers(entry, stack, [layer]);
      layer.onThrow(error);
    }
  }
  return value;
}

function createStack(entry: Entry): LayerStack {
  const inPhase = (...phases: Array<Layer['phase']>): Layer[] =>
    [...stack.layers].filter(({ phase }) => phases.includes(phase));
  function replaceLayers(layers: Layer[], value: unknown): unknown {
    dropLayers(entry, stack, layers);
    // Rows that were shown optimistically keep their references once they are confirmed.
    return stack.layers.size ? value : share(entry.shown, value);
  }
  const stack: LayerStack = {
    layers: new Set(),
    pending: new Set(),
    openCount: 0,
    apply(base) {
      const { top } = stack;
      const value =
        top && top.base === base
          ? fold(entry, stack, top.added, top.value)
          : fold(entry, stack, stack.layers, base);
      stack.top = { base, value, added: [] };
      return share(entry.shown, value);
    },
    accepted: () => fold(entry, stack, inPhase('accepted'), entry.value),
    isOpen: () => stack.openCount > 0,
    isPending: () => stack.pending.size > 0,
    confirm: (value) => replaceLayers(inPhase('answered', 'accepted'), value),
    absorb: (value) => replaceLayers(inPhase('accepted'), value),
    discard: () => dropLayers(entry, stack, stack.layers),
  };
  return stack;
}

/** Moves a layer on. A load in flight starts over once the entry's pending writes have settled. */
export function setPhase(layer: Layer, phase: Layer['phase']): void {
  const { entry } = layer;
  const stack = stackOf(entry);
  layer.phase = phase;
  if (!stack?.layers.has(layer)) return;
  if (phase === 'pending') {
    stack.pending.add(layer);
    if (entry.load?.attempt) restartLoad(entry, entry.load);
  } else {
    stack.pending.delete(layer);
    releaseLoads(stack);
  }
}

/** Puts a layer on top of its entry. */
export function addLayer(layer: Layer): void {
  const { entry } = layer;
  entry.store.plugins.add(holdLoadsBack);
  if (!entry.overlay) setOverlay(entry, createStack(entry));
  const stack = stackOf(entry)!;
  stack.layers.add(layer);
  stack.top?.added.push(layer);
  stack.openCount++;
  setPhase(layer, layer.phase);
  show(entry);
  review(entry);
}

/** Takes layers off their entries, leaving the others as they are. */
export function removeLayers(layers: readonly Layer[]): void {
  const changed = new Set<Entry>();
  for (const layer of layers) {
    const stack = stackOf(layer.entry);
    if (!stack?.layers.has(layer)) continue;
    dropLayers(layer.entry, stack, [layer]);
    changed.add(layer.entry);
  }
  changed.forEach(show);
  for (const { entry } of layers) review(entry);
}

/** Leaves an answered layer in place until a newer value arrives, so that the old one never flashes back. */
export function acceptLayer(layer: Layer): void {
  const { entry } = layer;
  const stack = stackOf(entry);
  layer.phase = 'accepted';
  if (stack?.layers.has(layer) && !--stack.openCount) {
    // Merge the accepted layers into one, or they would pile up on an entry that is never reloaded.
    const value = orUndefined(stack.apply(entry.value));
    const all = [...stack.layers];
    if (value !== undefined) stack.layers.add({ ...layer, update: () => value });
    dropLayers(entry, stack, all);
  }
  review(entry);
}
