import { StrictMode } from 'react';
import {
  cache,
  cached,
  createCache,
  dehydrate,
  derived,
  HydrateCache,
  useCache,
  useCacheAll,
  useCacheState,
} from 'react-keyed-cache';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { click, elapse, mount, step, visibleText } from '../support/screen';
import { serverNumber, times } from './support';

beforeEach(fakeClock);

function Value({ fn }) {
  return <>{useCache(fn)[0]}</>;
}
function All({ fn }) {
  return <>{useCacheAll([[fn, []]])[0]}</>;
}
function State({ fn }) {
  return <>{useCacheState(fn).value ?? 'loading'}</>;
}

async function show(Reader, options?) {
  const count = serverNumber('count', options);
  const total = times('total', count, 10);
  const page = await mount(<Reader fn={total} />, { wrapper: StrictMode });
  expect(visibleText()).toBe('loading');
  await elapse(10);
  expect(visibleText()).toBe('10');
  return { count, total, page };
}

describe.each([
  ['useCache', Value],
  ['useCacheAll', All],
  ['useCacheState', State],
])('%s', (_, Reader) => {
  test('follows an input with no fallback in between', async () => {
    const { count } = await show(Reader);
    count.server.value = 2;
    await step(() => count.invalidate());
    expect(visibleText()).toBe('10');
    await elapse(10);
    expect(visibleText()).toBe('20');
  });

  test('loads an input with no ttl and no gcTime once for each mount', async () => {
    const { count, total, page } = await show(Reader, { ttl: 0, gcTime: 0 });
    await elapse(1000);
    expect(count.load).toHaveBeenCalledTimes(1);

    await page.update(null);
    await elapse(1000);
    count.server.value = 2;
    await page.update(<Reader fn={total} />);
    await elapse(10);
    expect(visibleText()).toBe('20');
    expect(count.load).toHaveBeenCalledTimes(2);
  });
});

test.each([
  [undefined, '20'],
  [[], '10'],
])('a mount reloads an expired input as its reloadOn of %j says', async (reloadOn, text) => {
  const { count, total, page } = await show(Value, { ttl: 500, reloadOn });
  await page.update(null);
  await elapse(1000);
  count.server.value = 2;
  await page.update(<Value fn={total} />);
  await elapse(10);

  expect(visibleText()).toBe(text);
});

test('an input that fails after an invalidation reaches the boundary, and a reset loads it again', async () => {
  silenceCaughtErrors();
  const { count } = await show(Value);
  count.server.value = new Error('down');
  await step(() => count.invalidate());
  await elapse(10);
  await elapse(1000);
  count.server.value = 3;
  await click('failed: down');
  await elapse(10);

  expect(visibleText()).toBe('30');
});

test('a dependent keeps its value when a failed input keeps its own', async () => {
  silenceCaughtErrors();
  const { count } = await show(Value, { keepOnError: true });
  count.server.value = new Error('down');
  await step(() => count.invalidate());
  await elapse(1000);

  expect(visibleText()).toBe('10');
  expect(count.load).toHaveBeenCalledTimes(2);
});

test('a hydrated dependent shows at once, and follows inputs that it does not load again', async () => {
  const count = serverNumber('count');
  const total = times('total', count, 10);
  const server = createCache();
  void server.prefetch(total);
  await elapse(10);
  await mount(
    <HydrateCache snapshot={dehydrate(server)}>
      <Value fn={total} />
    </HydrateCache>,
  );
  expect(visibleText()).toBe('10');
  await step(() => cache.set(count.key(), 4));

  expect(visibleText()).toBe('40');
  expect(count.load).toHaveBeenCalledTimes(1);
});

test('a first value makes do with an expired input that cannot reload', async () => {
  silenceCaughtErrors();
  const load = vi.fn().mockResolvedValueOnce([1, 2]).mockRejectedValue(new Error('offline'));
  const getList = cached('list', load, { ttl: 500, reloadOn: ['mount'] });
  const getCount = derived('count', async (read) => (await read(getList, [])).length);
  await getList();
  await elapse(1000);
  await mount(<Value fn={getCount} />);
  await elapse(5000);
  expect(visibleText()).toBe('2');
  expect(load.mock.calls.length).toBeLessThan(4);
});
