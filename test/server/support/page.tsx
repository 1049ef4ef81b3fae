import { Suspense, type ReactNode } from 'react';
import {
  CacheProvider,
  HydrateCache,
  useCache,
  useCacheAll,
  useCachePages,
  useCacheState,
  type Cache,
  type ReadOptions,
  type Snapshot,
} from 'react-keyed-cache';

/** One component of a page. Each has a Suspense boundary of its own. */
export interface Part {
  name: string;
  /** Default: `'value'`, which is `useCache` with the name as its key. */
  hook?: keyof typeof READERS;
  options?: ReadOptions;
  /** Renders only once this other key has loaded. */
  after?: string;
}

/** The props of the page that both sides render. */
export interface PageProps {
  parts: Part[];
  load: (name: string) => unknown;
  cache?: Cache;
  snapshot?: Snapshot;
}

type ReaderProps = Part & Pick<PageProps, 'load'>;

const READERS = {
  value: function Value({ name, load, options }: ReaderProps) {
    return String(useCache(name, () => load(name), options)[0]);
  },
  state: function State({ name, load, options }: ReaderProps) {
    const { status, value } = useCacheState(name, () => load(name), options);
    return status === 'success' ? String(value) : status;
  },
  private: function Private({ name, load }: ReaderProps) {
    return String(useCache(() => load(name), [name])[0]);
  },
  all: function All({ name, load }: ReaderProps) {
    return String(useCacheAll([[name, () => load(name)]])[0]);
  },
  pages: function Pages({ name, load }: ReaderProps) {
    return String(useCachePages(name, () => load(name), { first: 0, next: () => undefined })[0]);
  },
};

function Reader(props: ReaderProps) {
  const { after, load } = props;
  useCache(after ?? null, () => load(after!));
  const Read = READERS[props.hook ?? 'value'];
  return (
    <p>
      <Read {...props} />
    </p>
  );
}

/** Shows a paragraph for each part: its value, or `…` while it is suspended. */
export function Page({ parts, load, cache, snapshot }: PageProps): ReactNode {
  return (
    <CacheProvider cache={cache}>
      <HydrateCache snapshot={snapshot}>
        <main>
          {parts.map((part, index) => (
            <Suspense key={index} fallback={<p>…</p>}>
              <Reader {...part} load={load} />
            </Suspense>
          ))}
        </main>
      </HydrateCache>
    </CacheProvider>
  );
}
