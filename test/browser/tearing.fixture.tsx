import {
  memo,
  startTransition,
  Suspense,
  useDeferredValue,
  useEffect,
  useLayoutEffect,
  useState,
} from 'react';
import { createRoot } from 'react-dom/client';
import { cache, cached, useCache, useCacheAll, useCacheState } from 'react-keyed-cache';

const READERS = 50;
/** More than React's time slice, so that it yields after each reader. */
const RENDER_TIME = 6;
/** The numbers of readers rendered after which the value is written. */
const WRITE_AFTER = [10, 25, 40];

const load = async () => 0;
const getCount = cached('count', load);

/** Reads the store while rendering and subscribes afterwards, which is the way to tear. */
function useNaiveCount() {
  const [, setCount] = useState<unknown>();
  useEffect(() => cache.watch('count', setCount), []);
  return cache.get('count');
}

const hooks = {
  keyed: function useKeyed() {
    return useCache('count', load)[0];
  },
  cached: function useCached() {
    return useCache(getCount)[0];
  },
  selecting: function useSelected() {
    return useCache('count', load, { select: (count) => ({ count }) })[0].count;
  },
  state: function useStateValue() {
    return useCacheState('count', load).value;
  },
  all: function useAll() {
    return useCacheAll([[getCount, []]])[0][0];
  },
  naive: useNaiveCount,
};

/** One concurrent render to disturb. */
export interface Trial {
  render: 'transition' | 'deferred';
  phase: 'mount' | 'update';
  /** All readers use the same one, since a sound hook makes React redo the render of an unsound one. */
  hook: keyof typeof hooks;
  write: 'set' | 'reload';
}

/** What was seen during a trial. */
export interface Observations {
  /** Each distinct screen after a commit or before a frame, as its set of values. */
  screens: string[][];
  /** For each write, how many readers had rendered since the last commit. */
  writesAfter: number[];
  /** The values on screen at the end. */
  last: string[];
}

const screens = new Map<string, string[]>();
let rendersSinceCommit = 0;
let onRender = () => {};
let onCommit = (_round: number) => {};
let begin = (_round: number) => {};

const values = () => Array.from(document.querySelectorAll('li'), (item) => item.textContent);

function look() {
  const screen = [...new Set(values())];
  screens.set(String(screen), screen);
}

const Reader = memo(function Reader(props: { useCount: () => unknown; round: number }) {
  const { useCount, round } = props;
  const count = useCount();
  for (const end = performance.now() + RENDER_TIME; performance.now() < end;);
  rendersSinceCommit++;
  onRender();
  // Layout effects run once all of a commit's changes are in the DOM.
  useLayoutEffect(() => {
    rendersSinceCommit = 0;
    look();
    onCommit(round);
  });
  return <li>{String(count)}</li>;
});

function App({ trial }: { trial: Trial }) {
  const [latest, setLatest] = useState(trial.phase === 'mount' ? 0 : 1);
  const deferred = useDeferredValue(latest);
  const round = trial.render === 'deferred' ? deferred : latest;
  useEffect(() => {
    begin = (next) =>
      trial.render === 'deferred' ? setLatest(next) : startTransition(() => setLatest(next));
    onCommit(-1);
  }, [trial]);

  return (
    <ol style={{ columns: 5 }}>
      {Array.from({ length: round && READERS }, (_, index) => (
        <Reader key={index} useCount={hooks[trial.hook]} round={round} />
      ))}
    </ol>
  );
}

const committed = (wanted: number) =>
  new Promise<void>((resolve) => (onCommit = (round) => round === wanted && resolve()));
const nextFrame = () => new Promise(requestAnimationFrame);

/** Runs a task as soon as React yields, ahead of its next slice. */
function betweenSlices(task: () => void) {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = task;
  port2.postMessage(null);
}

async function runTrial(trial: Trial): Promise<Observations> {
  const writesAfter: number[] = [];
  const waiting = [...WRITE_AFTER];
  const write = () => {
    const count = writesAfter.push(rendersSinceCommit);
    if (trial.write === 'set') cache.set('count', count);
    else void cache.fetch('count', async () => count, { ttl: 0, reloadOn: [] });
  };

  cache.set('count', 0);
  const isReady = committed(-1);
  createRoot(document.body.appendChild(document.createElement('main'))).render(
    <Suspense>
      <App trial={trial} />
    </Suspense>,
  );
  await isReady;

  let isWriteQueued = false;
  onRender = () => {
    if (isWriteQueued || !(rendersSinceCommit >= waiting[0]!)) return;
    isWriteQueued = true;
    betweenSlices(() => {
      isWriteQueued = false;
      // A write's own render does not yield, and has committed by now. Wait for the next that does.
      if (!rendersSinceCommit) return;
      waiting.shift();
      write();
    });
  };

  let isDone = false;
  void committed(2).then(() => (isDone = true));
  begin(2);
  for (let framesAfter = 0; framesAfter < 3; framesAfter += Number(isDone)) {
    await nextFrame();
    look();
  }
  return { screens: [...screens.values()], writesAfter, last: values() };
}

declare global {
  interface Window {
    runTrial: typeof runTrial;
  }
}
window.runTrial = runTrial;
