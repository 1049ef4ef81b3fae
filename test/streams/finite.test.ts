import { cache, dehydrate, derived, streamed } from 'react-keyed-cache/core';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { follow, infoOf } from '../derived/support';
import { advance, fakeClock } from '../support/clock';
import { manualText } from './support';

beforeEach(fakeClock);

async function begun(options?) {
  const text = manualText(options);
  const watch = follow(text);
  text.runs[0].send('a');
  await advance();
  return { text, run: text.runs[0], ...watch };
}

async function finished(options?) {
  const state = await begun(options);
  state.run.end();
  await advance();
  return state;
}

test('shows the first chunk at once, a burst once a frame, and stores only the end', async () => {
  const { text, run, seen } = await begun();
  const result = text();
  run.send('b', 'c', 'd');
  await advance(16);
  expect(seen).toEqual(['a', 'abcd']);
  expect(infoOf(text)).toMatchObject({ hasValue: false, isLoading: true, isOptimistic: false });
  expect(dehydrate(cache).entries).toEqual([]);

  run.send('e');
  run.end();
  expect(await result).toBe('abcde');
  await advance(100);
  expect(seen).toEqual(['a', 'abcd', 'abcde']);
  expect(infoOf(text)).toMatchObject({ value: 'abcde', isLoading: false, isInvalidated: false });
  expect(text.runs).toHaveLength(1);
});

test('a failure midway is a failed load, and leaves nothing of the partial value', async () => {
  const { text, run } = await begun();
  const result = text();
  run.fail(new Error('cut'));

  await expect(result).rejects.toThrow('cut');
  expect(cache.get(text.key())).toBeUndefined();
  expect(infoOf(text)).toMatchObject({ status: 'error', hasValue: false });
});

test('a reload that fails midway goes back to the last whole value', async () => {
  const { text, seen } = await finished({ poll: 1000 });
  await advance(1000);
  text.runs[1].send('x');
  await advance();
  const result = text();
  text.runs[1].fail(new Error('cut'));

  await expect(result).rejects.toThrow('cut');
  expect(seen).toEqual(['a', 'x', 'a']);
});

test.each([
  ['an invalidation', ({ text }) => void text.invalidate()],
  ['a retry', ({ run }) => run.fail(new Error('cut'))],
])('after %s it starts over, and keeps what it shows until the first chunk', async (_, act) => {
  const state = await begun({ retry: 1, retryDelay: 10 });
  const { text, seen } = state;
  act(state);
  await advance(50);
  expect(seen).toEqual(['a']);

  text.runs[1].send('x');
  await advance();
  expect(seen).toEqual(['a', 'x']);
});

test('a set ends the stream and keeps its own value', async () => {
  const { text, run, seen } = await begun();
  run.send('b');
  await advance();
  cache.set(text.key(), cache.get(text.key())!);
  await advance(100);

  expect([run.isCancelled, run.signal.aborted]).toEqual([true, true]);
  expect(seen).toEqual(['a']);
  expect(infoOf(text)).toMatchObject({ value: 'a', isLoading: false, isInvalidated: false });
});

test('a generator that ignores its signal is closed, and its late chunks are dropped', async () => {
  const closed = vi.fn();
  const ticks = streamed('ticks', async function* () {
    try {
      for (let tick = 0; ; tick++) yield await new Promise((done) => setTimeout(done, 50, tick));
    } finally {
      closed();
    }
  });
  const { seen } = follow(ticks);
  await advance(120);
  cache.cancel();
  await advance(200);

  expect(seen).toEqual([0, 1, undefined]);
  expect(closed).toHaveBeenCalledTimes(1);
});

test('a reducer that throws fails the load and closes the stream', async () => {
  const text = manualText({ reduce: JSON.parse });
  const result = text();
  text.runs[0].send('a');

  await expect(result).rejects.toThrow(SyntaxError);
  expect(text.runs[0].isCancelled).toBe(true);
});

test('a hidden tab, which has no frames, still shows chunks', async () => {
  vi.stubGlobal('requestAnimationFrame', () => 1);
  vi.stubGlobal('cancelAnimationFrame', () => {});
  onTestFinished(() => void vi.unstubAllGlobals());
  const { run, seen } = await begun();
  run.send('b');
  await advance(100);

  expect(seen).toEqual(['a', 'ab']);
});

test('a producer that never pauses leaves room for timers, and can be stopped', async () => {
  vi.useRealTimers();
  const endless = streamed('endless', async function* () {
    for (let count = 0; ; count++) yield count;
  });
  const { seen } = follow(endless);
  await vi.waitUntil(() => seen.length > 2, { timeout: 30_000 });
  cache.cancel();

  expect(infoOf(endless).isLoading).toBe(false);
});

test('a derived value gets the final value alone', async () => {
  const { text, run } = await begun();
  const length = derived('length', async (read) => (await read(text)).length)();
  await advance();
  run.send('bc');
  run.end();

  expect(await length).toBe(3);
});

test('an empty stream gives its initial value, or an error without one', async () => {
  async function* empty() {}

  expect(await streamed('with', async () => empty(), { initial: 'none' })()).toBe('none');
  await expect(streamed('without', empty)()).rejects.toThrow('["without"] ended without a chunk');
});

test('a misuse gets an error that says what is wrong', async () => {
  const open = () => new ReadableStream();

  await expect(streamed('plain', async () => [1])()).rejects.toThrow('must return an async iter');
  expect(() => streamed('none', undefined)).toThrow('takes a name and a function');
  expect(() => streamed('bad', open, { reduce: () => 1 })).toThrow('given with "initial"');
  expect(() => streamed('bad', open, { live: 1 })).toThrow('Invalid option "live"');
  expect(() => streamed('bad', open, null)).toThrow('Options must be an object');
});
