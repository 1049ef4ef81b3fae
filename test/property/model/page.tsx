import * as React from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import {
  cached,
  CacheProvider,
  useCache,
  useCacheAll,
  useCacheState,
  type Cache,
} from 'react-keyed-cache';
import { block } from '../../support/simulated-page';
import { keyOf, type Value } from './model';
import { SHARED_ITEMS, SLOTS, type Read, type Setup } from './scenario';

const { Activity, Component, Fragment, StrictMode, Suspense } = React;
const { startTransition, useLayoutEffect, useMemo, useState } = React;

/** What one mounted, visible hook has committed. */
export interface View {
  slot: number;
  read: Read;
  ids: number[];
  /** By position. `useCacheState` has none while it loads or after it fails. */
  values: Array<Value | undefined>;
  error?: unknown;
  invalidate: () => unknown;
  /** Lasts while the hook reads the same item: the version that its own `invalidate` asked for. */
  own: { wanted: number };
}

interface Content {
  reads: Read[];
  isHidden: boolean;
}

type Load = (id: number) => Promise<Value>;
type Result = Pick<View, 'values' | 'error' | 'invalidate'>;

/** One for all scenarios, since React adds its many listeners to a container only once. */
const container = document.createElement('div');

const idsOf = ({ form, id }: Read) => (form === 'all' ? [id, (id + 1) % SHARED_ITEMS] : [id]);
const fromPair = ([value, invalidate]: [Value, () => unknown]) => ({ values: [value], invalidate });
const fromState = (state: ReturnType<typeof useCacheState<Promise<Value>>>): Result => ({
  values: [state.status === 'success' ? state.value : undefined],
  error: state.error,
  invalidate: state.invalidate,
});

const forms: Record<Read['form'], (read: Read, load: Load) => Result> = {
  keyed: function useKeyed({ id }, load) {
    return fromPair(useCache(keyOf(id), () => load(id)));
  },
  cached: function useCached({ id }, load) {
    const getItem = cached('item', (_group: number, itemId: number) => load(itemId));
    return fromPair(useCache(getItem, keyOf(id).slice(1) as [number, number]));
  },
  state: function useKeyedState({ id }, load) {
    return fromState(useCacheState(keyOf(id), () => load(id)));
  },
  all: function useAll(read, load) {
    const items = idsOf(read).map((id) => [keyOf(id), () => load(id)] as const);
    const [values, invalidate] = useCacheAll(items);
    return { values, invalidate };
  },
  private: function usePrivate({ id }, load) {
    return fromPair(useCache(() => load(id), [id]));
  },
  privateState: function usePrivateState({ id }, load) {
    return fromState(useCacheState(() => load(id), [id]));
  },
};

/** A React tree of independent slots, each with an error boundary and a Suspense boundary. */
export class Page {
  /** Kept by layout effects, which React undoes for whatever it hides or unmounts. */
  viewsByReader = new Map<object, View>();
  /** Every error that a boundary has caught. */
  caught: unknown[] = [];
  /** The slots whose boundary shows an error, with the way to reset each. */
  failed = new Map<number, () => void>();
  /** What each slot was last asked to show. */
  contents: Content[] = Array.from({ length: SLOTS }, () => ({ reads: [], isHidden: false }));
  setters: Array<(update: (content: Content) => Content) => void> = [];
  root = createRoot(container, {
    onCaughtError: () => {},
    onRecoverableError: () => {},
  });

  constructor(
    cache: Cache,
    readonly setup: Setup,
    readonly load: Load,
    readonly onLeave: (id: number) => void,
  ) {
    const Mode = setup.isStrict ? StrictMode : Fragment;
    const slots = this.contents.map((_, slot) => <Slot key={slot} page={this} slot={slot} />);
    flushSync(() =>
      this.root.render(
        <Mode>
          <CacheProvider cache={cache}>{slots}</CacheProvider>
        </Mode>,
      ),
    );
  }

  get views(): View[] {
    return [...this.viewsByReader.values()];
  }

  update(slot: number, change: Partial<Content>, inTransition = false): void {
    // React 18 has no `Activity`.
    if (change.isHidden && !Activity) return;
    this.contents[slot] = { ...this.contents[slot]!, ...change };
    const set = () => this.setters[slot]!((content) => ({ ...content, ...change }));
    if (inTransition) startTransition(set);
    else set();
  }
}

interface SlotProps {
  page: Page;
  slot: number;
}

function Reader({ page, slot, read }: SlotProps & { read: Read }) {
  block(page.setup.renderTime);
  const result = forms[read.form](read, page.load);
  const own = useMemo(() => ({ id: read.id, wanted: 0 }), [read.id]);
  // Filed by instance, since React 18 can skip a cleanup in a tree that it hides and shows.
  const [instance] = useState({});
  useLayoutEffect(() => {
    page.viewsByReader.set(instance, { ...result, slot, read, ids: idsOf(read), own });
    return () => void page.viewsByReader.delete(instance);
  });
  const { form, id } = read;
  useLayoutEffect(() => () => idsOf({ form, id } as Read).forEach(page.onLeave), [page, form, id]);
  return null;
}

class Boundary extends Component<SlotProps & React.PropsWithChildren, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError() {
    return { hasFailed: true };
  }

  override componentDidCatch(error: unknown) {
    const { page, slot } = this.props;
    page.caught.push(error);
    page.failed.set(slot, () => {
      page.failed.delete(slot);
      this.setState({ hasFailed: false });
    });
  }

  override render() {
    return this.state.hasFailed ? null : <Suspense fallback={null}>{this.props.children}</Suspense>;
  }
}

function Slot({ page, slot }: SlotProps) {
  const [{ reads, isHidden }, setContent] = useState(page.contents[slot]!);
  useLayoutEffect(() => void (page.setters[slot] = setContent), [page, slot]);
  const readers = reads.map((read, index) => (
    <Reader key={`${index} ${read.form}`} page={page} slot={slot} read={read} />
  ));
  return (
    <Boundary page={page} slot={slot}>
      {Activity ? <Activity mode={isHidden ? 'hidden' : 'visible'}>{readers}</Activity> : readers}
    </Boundary>
  );
}
