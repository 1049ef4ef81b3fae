import { cache, createCache, dehydrate, derived, hydrate } from 'react-keyed-cache/core';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { follow, infoOf } from '../derived/support';
import { advance, fakeClock } from '../support/clock';
import { manualText } from './support';

beforeEach(() => {
  fakeClock();
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
});

async function send(text, chunk) {
  await advance();
  text.runs.at(-1).send(chunk);
  await advance(16);
}

async function connected(options?) {
  const text = manualText({ live: true, ...options });
  const watch = follow(text);
  await send(text, 'a');
  return { text, run: text.runs[0], ...watch };
}

test('each value is stored, and a direct call shares the open stream', async () => {
  const { text, seen } = await connected();
  await send(text, 'b');

  expect(seen).toEqual(['a', 'ab']);
  expect(infoOf(text)).toMatchObject({ value: 'ab', isLoading: false, isInvalidated: false });
  expect(await text()).toBe('ab');
  expect(text.runs).toHaveLength(1);
});

test('a direct call with no reader gets the first value and closes the stream', async () => {
  const text = manualText({ live: true });
  for (const chunk of ['a', 'x']) {
    const result = text();
    text.runs.at(-1)!.send(chunk, 'later');
    expect(await result).toBe(chunk);
    expect(text.runs.at(-1)).toMatchObject({ isCancelled: true, signal: { aborted: true } });
  }
});

test.each([
  ['its last reader leaves', ({ stop }) => stop()],
  ['the store is cleared', () => cache.clear()],
])('it is closed for good when %s', async (_, act) => {
  const state = await connected();
  act(state);
  await advance(60_000);

  expect(state.text.runs).toMatchObject([{ isCancelled: true, signal: { aborted: true } }]);
});

test('it reconnects with backoff, keeps its value meanwhile, and starts afresh', async () => {
  const { text, run, seen } = await connected({ retryDelay: (attempt) => attempt * 1000 });
  run.send('b');
  await advance();
  run.fail(new Error('cut'));
  await advance(999);
  expect(infoOf(text)).toMatchObject({ value: 'ab', error: { message: 'cut' }, isLoading: true });
  await advance(1);
  text.runs[1].fail(new Error('refused'));
  await advance(1999);
  expect(text.runs).toHaveLength(2);
  await advance(1);
  await send(text, 'x');
  expect(seen).toEqual(['a', 'ab', 'x']);
  expect(infoOf(text).error).toBeUndefined();

  text.runs[2].end();
  await advance(1000);
  expect(text.runs).toHaveLength(4);
});

test('it reconnects at once when the network returns', async () => {
  const listeners = new Set<(trigger) => void>();
  const subscribe = (listener) => (listeners.add(listener), () => listeners.delete(listener));
  const own = createCache({
    environment: { isVisible: () => true, isOnline: () => true, subscribe },
  });
  const text = manualText({ live: true });
  const stop = own.watch(text.key(), () => {});
  void own.prefetch(text);
  await send(text, 'a');
  text.runs[0].end();
  await advance();
  [...listeners].forEach((listener) => listener('reconnect'));
  expect(text.runs).toHaveLength(2);

  stop();
  await advance();
  expect(listeners.size).toBe(0);
});

test('with keepOnError off, a failure ends it', async () => {
  const { text, run } = await connected({ keepOnError: false });
  run.fail(new Error('signed out'));
  await advance(60_000);

  expect(text.runs).toHaveLength(1);
  expect(infoOf(text)).toMatchObject({ status: 'error', isLoading: false });
});

test('an invalidation opens a new stream, and waits for its first value', async () => {
  const { text, run } = await connected();
  const reloaded = text.invalidate().then(() => cache.get(text.key()));
  await send(text, 'x');

  expect(await reloaded).toBe('x');
  expect(run.isCancelled).toBe(true);
});

test('it goes on reconnecting when the stream that an invalidation opened fails', async () => {
  const { text } = await connected();
  void text.invalidate();
  await advance();
  text.runs.at(-1).fail(new Error('502'));
  await advance(1000);
  await send(text, 'x');

  expect(infoOf(text)).toMatchObject({ status: 'success', value: 'x' });
});

test('a set during the first load does not leave it without a stream', async () => {
  const text = manualText({ live: true });
  const { seen } = follow(text);
  cache.set(text.key(), 'set');
  await advance(1000);
  await send(text, 'a');

  expect(seen).toEqual(['set', 'a']);
});

test('a value from a snapshot has no stream, so its first reader opens one', async () => {
  const text = manualText({ live: true });
  const other = createCache();
  other.set(['text'], 'old');
  hydrate(cache, dehydrate(other));
  const { seen } = follow(text);
  await send(text, 'a');

  expect(seen).toEqual(['a']);
});

test('a derived value follows it, and keeps it open only while watched', async () => {
  const text = manualText({ live: true });
  const length = derived('length', async (read) => (await read(text)).length);
  const { seen, stop } = follow(length);
  await send(text, 'a');
  await send(text, 'bc');
  expect(seen).toEqual([1, 3]);

  stop();
  await advance();
  expect(text.runs).toMatchObject([{ isCancelled: true }]);
  expect(infoOf(length).isInvalidated).toBe(true);
});
