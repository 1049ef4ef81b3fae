import { CacheBoundary, CacheProvider, createCache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { fakeEnvironment } from '../support/environment';
import { elapseInSteps } from '../support/frames';
import { failingLoader, manualLoader, versionLoader } from '../support/loader';
import { renderOutsideAct, until } from '../support/outside-act';
import { allForms, KeyedReader } from '../support/readers';
import { mount, step, visibleText } from '../support/screen';

beforeEach(silenceCaughtErrors);

const error = new Error('down');

/** A boundary whose `retry` the test calls with no DOM event, as React Native would. */
function boundary() {
  const errorFallback = vi.fn(({ error }) => `caught ${String(error)}`);
  return {
    around: (children, props = {}) => (
      <CacheBoundary fallback="waiting" errorFallback={errorFallback} {...props}>
        {children}
      </CacheBoundary>
    ),
    retry: () => errorFallback.mock.lastCall![0].retry(),
    caught: () => errorFallback.mock.lastCall![0].error,
  };
}

function Throw({ value }): never {
  throw value;
}

describe.each(allForms)('<CacheBoundary> around the %s form', (_, Reader) => {
  beforeEach(fakeClock);

  it('shows the fallback, the error, and after retry() the value', async () => {
    const { around, retry, caught } = boundary();
    const { load, call, calls } = manualLoader();
    await mount(around(<Reader load={load} />));
    expect(visibleText()).toBe('waiting');
    await step(() => call(0).reject(error));
    expect(visibleText()).toBe('caught Error: down');
    expect(caught()).toBe(error);
    await step(retry);
    expect(visibleText()).toBe('waiting');
    await step(() => call(1).resolve('back'));
    expect([visibleText(), calls.length]).toEqual(['back', 2]);
  });

  it('loads at once for every retry(), however many have failed', async () => {
    const { around, retry } = boundary();
    const { load, call, calls } = manualLoader();
    await mount(around(<Reader load={load} />));
    for (let failures = 1; failures <= 25; failures++) {
      await step(() => call(-1).reject(error));
      expect([visibleText(), calls.length]).toEqual(['caught Error: down', failures]);
      await step(retry);
    }
  });

  it('loads again when resetKeys change, and not for an equal list', async () => {
    const { around } = boundary();
    const load = versionLoader().mockRejectedValueOnce(error);
    const page = (user) => around(<Reader load={load} />, { resetKeys: ['session', user] });
    const { update } = await mount(page('guest'));
    await update(page('guest'));
    expect([visibleText(), load.mock.calls.length]).toEqual(['caught Error: down', 1]);
    await update(page('member'));
    expect(visibleText()).toBe('v1');
    await update(page('admin'));
    expect([visibleText(), load.mock.calls.length]).toEqual(['v1', 2]);
  });

  it('retries on reconnect, and not on focus or as time passes', async () => {
    const environment = fakeEnvironment();
    const load = versionLoader().mockRejectedValueOnce(error);
    environment.disconnect();
    await mount(
      <CacheProvider cache={createCache({ environment })}>
        {boundary().around(<Reader load={load} />)}
      </CacheProvider>,
    );
    await step(environment.focus);
    await elapseInSteps(5000, 500);
    expect([visibleText(), load.mock.calls.length]).toEqual(['caught Error: down', 1]);
    await step(environment.reconnect);
    expect([visibleText(), load.mock.calls.length]).toEqual(['v1', 2]);
  });
});

describe('<CacheBoundary>', () => {
  beforeEach(fakeClock);

  it('tells onError of each failure once', async () => {
    const { around, retry } = boundary();
    const onError = vi.fn();
    const second = new Error('still down');
    const load = failingLoader(second).mockRejectedValueOnce(error);
    await mount(around(<KeyedReader load={load} />, { onError }));
    await step(retry);
    expect(onError.mock.calls.map(([heard]) => heard)).toEqual([error, second]);
  });

  it('loads every read that failed inside it with one retry()', async () => {
    const { around, retry } = boundary();
    const load = failingLoader(error);
    await mount(around([1, 2, 3].map((id) => <KeyedReader key={id} id={id} load={load} />)));
    load.mockImplementation(async (id) => String(id));
    await step(retry);
    expect(visibleText()).toBe('123');
  });

  it('does not reset for the change of resetKeys that brought the error', async () => {
    const { around } = boundary();
    const load = failingLoader(error).mockResolvedValueOnce('first');
    const page = (id) => around(<KeyedReader id={id} load={load} />, { resetKeys: [id] });
    const { update } = await mount(page(1));
    await update(page(2));
    await elapseInSteps(1000, 100);
    expect([visibleText(), load.mock.calls.length]).toEqual(['caught Error: down', 2]);
  });

  it('stops listening for a reconnect once unmounted', async () => {
    const stop = vi.fn();
    const subscribe = vi.fn(() => stop);
    const { unmount } = await mount(
      <CacheProvider cache={createCache({ environment: { ...fakeEnvironment(), subscribe } })}>
        {boundary().around(<Throw value={error} />)}
      </CacheProvider>,
    );
    await unmount();
    expect(subscribe).toHaveBeenCalled();
    expect(stop).toHaveBeenCalledTimes(subscribe.mock.calls.length);
  });

  it.each(['NEXT_REDIRECT;replace;/login;307;', 'NEXT_NOT_FOUND', 'NEXT_HTTP_ERROR_FALLBACK;404'])(
    'passes an error with the digest %s to the boundary above',
    async (digest) => {
      const onError = vi.fn();
      const signal = Object.assign(new Error('navigation'), { digest });
      await mount(boundary().around(<Throw value={signal} />, { onError }));
      expect(visibleText()).toBe('failed: navigation');
      expect(onError).not.toHaveBeenCalled();
    },
  );

  it.each(['2738104', 42, undefined])('catches an error with the digest %s', async (digest) => {
    await mount(boundary().around(<Throw value={Object.assign(new Error('other'), { digest })} />));
    expect(visibleText()).toBe('caught Error: other');
  });

  it.each([undefined, null, 0, '', false])('catches a load that fails with %j', async (value) => {
    const { around, retry, caught } = boundary();
    await mount(around(<KeyedReader load={versionLoader().mockRejectedValueOnce(value)} />));
    expect(visibleText()).toMatch(/^caught/);
    // React 18 in development puts an error of its own in place of some of these.
    if (process.env.REACT_MAJOR === '19') expect(caught()).toBe(value);
    await step(retry);
    expect(visibleText()).toBe('v1');
  });
});

describe('outside act, <CacheBoundary>', () => {
  it('makes one request for each retry() that follows a failure at once', async () => {
    const { around, retry } = boundary();
    const { load, call, calls } = manualLoader();
    const page = renderOutsideAct(around(<KeyedReader load={load} />));
    for (let attempt = 1; attempt <= 3; attempt++) {
      await until(() => expect(calls).toHaveLength(attempt));
      call(-1).reject(attempt);
      await page.shows(`caught ${attempt}`);
      expect(calls).toHaveLength(attempt);
      retry();
    }
  });
});
