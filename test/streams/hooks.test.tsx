import { StrictMode } from 'react';
import {
  cache,
  createCache,
  dehydrate,
  HydrateCache,
  streamed,
  useCache,
  useCacheState,
} from 'react-keyed-cache';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { Commits } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';
import { manualText } from './support';

beforeEach(fakeClock);

function Value({ fn }) {
  return <>{useCache(fn)[0]};</>;
}
function State({ fn }) {
  const { value, status, isLoading } = useCacheState(fn);
  return <>{`${status} ${value} ${isLoading}`}</>;
}

describe.each([false, true])('with live: %s', (live) => {
  test('readers suspend until the first chunk, share the stream, and the last one closes it', async () => {
    const text = manualText({ live });
    const readers = [1, 2].map((key) => <Value key={key} fn={text} />);
    const page = await mount(readers, { wrapper: StrictMode });
    expect(visibleText()).toBe('loading');
    await step(() => text.runs[0].send('a'));
    expect(visibleText()).toBe('a;a;');

    await page.update(readers.slice(1));
    await step(() => text.runs[0].send('b'));
    await elapse(100);
    expect(visibleText()).toBe('ab;');

    await page.update(null);
    expect(text.runs).toMatchObject([{ isCancelled: true }]);
  });

  test('a render that React drops does not leave the stream open', async () => {
    const text = manualText({ live });
    const page = await mount(<Value fn={text} />);
    await page.update(null);
    await step(() => text.runs[0].send('a'));
    await elapse(31_000);

    expect(text.runs).toMatchObject([{ isCancelled: true }]);
  });

  test('100,000 chunks over 10 frames cost about 10 renders', async () => {
    let release = () => {};
    async function* bursts() {
      for (let burst = 0; burst < 10; burst++) {
        await new Promise<void>((resolve) => (release = resolve));
        for (let chunk = 0; chunk < 10_000; chunk++) yield 1;
      }
      await new Promise(() => {});
    }
    const reduce = (total: number, chunk: number) => total + chunk;
    const sum = streamed('sum', bursts, { live, initial: 0, reduce });
    const onCommit = vi.fn();
    await mount(
      <Commits onCommit={onCommit}>
        <Value fn={sum} />
      </Commits>,
    );
    // `act` batches renders, so the notices that would cause them are counted too.
    const onNotice = vi.fn();
    onTestFinished(cache.watch(sum.key(), onNotice));
    for (let burst = 0; burst < 10; burst++) {
      await step(() => release());
      await elapse(100);
    }

    expect(visibleText()).toBe('100000;');
    expect(onCommit.mock.calls.length).toBeLessThanOrEqual(12);
    expect(onNotice).toHaveBeenCalledTimes(11);
  });
});

test('isLoading lasts until a finite stream ends', async () => {
  const text = manualText();
  await mount(<State fn={text} />);
  expect(visibleText()).toBe('loading undefined true');
  await step(() => text.runs[0].send('a'));
  expect(visibleText()).toBe('success a true');
  await step(() => text.runs[0].end());
  expect(visibleText()).toBe('success a false');
});

test('a failure midway reaches the boundary, and a reset streams again', async () => {
  silenceCaughtErrors();
  const text = manualText();
  await mount(<Value fn={text} />);
  await step(() => text.runs[0].send('a'));
  await step(() => text.runs[0].fail(new Error('cut')));
  await elapse(1000);
  await click('failed: cut');
  await step(() => text.runs[1].send('x'));

  expect(visibleText()).toBe('x;');
});

test('a live value that a server has promised shows when it comes, and then connects', async () => {
  const text = manualText({ live: true });
  const server = createCache();
  void server.prefetch(text);
  await mount(
    <HydrateCache snapshot={dehydrate(server)}>
      <Value fn={text} />
    </HydrateCache>,
  );
  expect(text.runs).toHaveLength(1);
  await step(() => text.runs[0].send('served'));
  expect(visibleText()).toBe('served;');
  await step(() => text.runs[1].send('x'));

  expect(visibleText()).toBe('x;');
});

test('a reader for which the old value is too old sees the new stream from its first chunk', async () => {
  const text = manualText({ ttl: 100, staleFor: 0 });
  void text();
  await step(() => (text.runs[0].send('a'), text.runs[0].end()));
  await elapse(100);
  await mount(<State fn={text} />);
  expect(visibleText()).toBe('loading undefined true');
  await step(() => text.runs[1].send('x'));

  expect(visibleText()).toBe('success x true');
});

test('a reader that comes back to a live value shows it while it reconnects', async () => {
  const text = manualText({ live: true });
  const page = await mount(<Value fn={text} />);
  await step(() => text.runs[0].send('a'));
  await page.update(null);
  await page.update(<Value fn={text} />);
  expect(visibleText()).toBe('a;');
  await step(() => text.runs[1].send('x'));
  expect(visibleText()).toBe('x;');
});
