import { fireEvent, render } from '@testing-library/react';
import { Profiler, StrictMode } from 'react';
import { renderToString } from 'react-dom/server';
import { cache, CacheProvider, createCache, type Cache } from 'react-keyed-cache';
import { CacheDevtools } from 'react-keyed-cache/devtools';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { elapse, step, visibleText } from '../support/screen';
import { change, findHost, keys, loadPanel, mountPanel, panel, press, select } from './panel';

beforeEach(fakeClock);

/** Counts a cache's live subscriptions. */
function countSubscriptions(store: Cache) {
  const live = new Set<unknown>();
  const subscribe: Cache['subscribe'] = (listener) => {
    const unsubscribe = store.subscribe(listener);
    live.add(unsubscribe);
    return () => {
      live.delete(unsubscribe);
      unsubscribe();
    };
  };
  return { counted: { ...store, subscribe }, live };
}

test.each([
  ['development', undefined, true],
  ['development', false, false],
  ['production', undefined, false],
  ['production', true, true],
])('in %s with enabled=%s, recording and showing is %s', async (mode, enabled, isOn) => {
  vi.stubEnv('NODE_ENV', mode);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { counted, live } = countSubscriptions(cache);

  await mountPanel(<CacheDevtools cache={counted} enabled={enabled} />);

  expect([!!findHost(), live.size > 0]).toEqual([isOn, isOn]);
});

test('an unknown position is an error that lists the right ones', () => {
  silenceCaughtErrors();

  // @ts-expect-error not a corner
  expect(() => render(<CacheDevtools position="left" />)).toThrow(/"position".*top-left/);
});

test("it shows the provider's store, unless it is given one", async () => {
  const [scoped, given] = [createCache(), createCache()];
  cache.set('module', 1);
  scoped.set('scoped', 1);
  given.set('given', 1);
  const tree = (store?: Cache) => (
    <CacheProvider cache={scoped}>
      <CacheDevtools cache={store} defaultOpen />
    </CacheProvider>
  );

  const { update } = await mountPanel(tree());
  expect(keys()).toEqual(['["scoped"]']);

  await update(tree(given));
  await change(() => given.set('later', 1));
  expect(keys()).toEqual(['["given"]', '["later"]']);
});

test.each([{}, null, 'cache'])('cache=%j gets an error that names the fix', async (wrong) => {
  silenceCaughtErrors();

  await mountPanel(<CacheDevtools cache={wrong as Cache} />);

  expect(visibleText()).toMatch(/"cache" prop of CacheDevtools .* createCache\(\)/);
});

test('a fault in the panel leaves the app standing', async () => {
  silenceCaughtErrors();
  const entries = () => {
    throw new Error('broken');
  };

  await mountPanel(
    <>
      app
      <CacheDevtools cache={{ ...cache, entries }} defaultOpen />
    </>,
  );

  expect(visibleText()).toBe('app');
  expect(panel().getByRole('alert').textContent).toContain('The panel failed');
});

test('it adds no HTML to hydrate, and appears afterwards', async () => {
  const tree = (
    <main>
      app
      <CacheDevtools defaultOpen />
    </main>
  );
  const container = document.body.appendChild(document.createElement('div'));
  // Rendered as a server would: with no document.
  vi.stubGlobal('document', undefined);
  const html = renderToString(tree);
  vi.unstubAllGlobals();
  container.innerHTML = html;
  const onRecoverableError = vi.fn();

  render(tree, { container, hydrate: true, onRecoverableError });
  await loadPanel();

  expect(container.innerHTML).toBe('<main>app</main>');
  expect(onRecoverableError).not.toHaveBeenCalled();
  expect(panel().queryByRole('grid')).not.toBeNull();
});

test('defaultOpen does not take the focus', async () => {
  await mountPanel(
    <>
      <input autoFocus />
      <CacheDevtools defaultOpen />
    </>,
  );

  expect(document.activeElement).toBe(document.querySelector('input'));
});

test('Escape empties the search first, then closes the panel', async () => {
  await mountPanel(<CacheDevtools defaultOpen />);
  const field = panel().getByRole<HTMLInputElement>('searchbox');
  fireEvent.change(field, { target: { value: 'a' } });

  fireEvent.keyDown(field, { key: 'Escape' });
  expect([field.value, field.isConnected]).toEqual(['', true]);

  fireEvent.keyDown(field, { key: 'Escape' });
  expect(field.isConnected).toBe(false);
});

test('arrow keys switch between the views', async () => {
  await mountPanel(<CacheDevtools defaultOpen />);

  fireEvent.keyDown(panel().getByRole('tab', { selected: true }), { key: 'ArrowRight' });

  expect(panel().getByRole('grid').getAttribute('aria-label')).toBe('Timeline');
  expect(findHost()!.shadowRoot!.activeElement?.textContent).toBe('Timeline 0');
});

describe('what it costs', () => {
  test('a burst of events is one render when open, and none when closed', async () => {
    const onRender = vi.fn();
    await mountPanel(
      <Profiler id="panel" onRender={onRender}>
        <CacheDevtools defaultOpen />
      </Profiler>,
    );
    async function rendersForBurst() {
      onRender.mockClear();
      for (let id = 0; id < 50; id++) await step(() => cache.set(['item', id], id));
      await elapse(200);
      return onRender.mock.calls.length;
    }

    expect(await rendersForBurst()).toBe(1);
    await press('Close cache devtools');
    expect(await rendersForBurst()).toBe(0);
  });

  test('unmounting leaves no element, subscription or timer, in StrictMode too', async () => {
    const { counted, live } = countSubscriptions(cache);
    const { unmount } = await mountPanel(
      <StrictMode>
        <CacheDevtools cache={counted} defaultOpen />
      </StrictMode>,
    );
    expect(live.size).toBeGreaterThan(0);

    await unmount();

    expect([findHost(), live.size, vi.getTimerCount()]).toEqual([null, 0, 0]);
  });
});

test('looking at an entry changes no count, and saves it from neither kind of eviction', async () => {
  const store = createCache({ maxEntries: 2, gcTime: 10_000 });
  store.set('older', 1);
  store.set('newer', 2);
  const before = [store.entries(), store.stats()];
  await mountPanel(<CacheDevtools cache={store} defaultOpen />);

  select('["older"]');
  await change();
  expect([store.entries(), store.stats()]).toEqual(before);

  await change(() => store.set('newest', 3));
  expect(keys()).toEqual(['["newer"]', '["newest"]']);

  select('["newer"]');
  await elapse(8700);
  expect(keys()).toEqual(['["newest"]']);
});
