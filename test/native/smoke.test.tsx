import { createAsyncStorage } from '@react-native-async-storage/async-storage';
import NetInfo from '@react-native-community/netinfo';
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react-native';
import { readFileSync } from 'node:fs';
import { Component, Suspense, type ReactNode } from 'react';
import { cache as moduleCache, CacheProvider, useCache, useMutation } from 'react-keyed-cache';
import { CacheDevtools } from 'react-keyed-cache/devtools';
import { AppState, Text } from 'react-native';
import { cache } from './app/cache';

const patiently = { timeout: 30_000 };
const find = (text: string) => screen.findByText(text, {}, patiently);

function versionLoader() {
  let version = 0;
  return jest.fn(async () => `v${++version}`);
}

/** Calls all who listen to a mocked native module. */
async function emit(addEventListener: unknown, event: unknown) {
  const { calls } = (addEventListener as jest.Mock).mock;
  await act(async () => calls.forEach((args) => args.at(-1)(event)));
}

class Boundary extends Component<{ children: ReactNode }> {
  state = { hasFailed: false };
  static getDerivedStateFromError = () => ({ hasFailed: true });
  render() {
    if (!this.state.hasFailed) return <Suspense>{this.props.children}</Suspense>;
    return <Text onPress={() => this.setState({ hasFailed: false })}>Retry</Text>;
  }
}

function Profile({ load, ttl }: { load: () => Promise<string>; ttl?: number }) {
  const [value] = useCache('profile', load, { ttl });
  const [save] = useMutation(async () => {}, { invalidates: ['profile'] });
  return <Text onPress={() => save()}>{value}</Text>;
}

const showInApp = (children: ReactNode) =>
  render(<CacheProvider cache={cache}>{children}</CacheProvider>, { wrapper: Boundary });

// Testing Library's own `afterEach` may not have unmounted the readers yet.
afterEach(async () => {
  await cleanup();
  cache.clear();
  moduleCache.clear();
});

test('a read needs no provider, and a mutation reloads it', async () => {
  const load = versionLoader();
  await render(
    <>
      <Profile load={load} />
      <CacheDevtools />
    </>,
    { wrapper: Boundary },
  );

  await fireEvent.press(await find('v1'));

  await find('v2');
  expect(load).toHaveBeenCalledTimes(2);
});

test('Retry loads again after a failure, though a press is no DOM event', async () => {
  const logError = jest.spyOn(console, 'error').mockImplementation(() => {});
  const load = versionLoader().mockRejectedValueOnce(new Error('down'));
  await showInApp(<Profile load={load} />);
  const retry = await find('Retry');
  // The time that a person takes to react.
  await new Promise((resolve) => setTimeout(resolve, 1000));

  await fireEvent.press(retry);

  await find('v1');
  expect(load).toHaveBeenCalledTimes(2);
  logError.mockRestore();
});

test('a stale value reloads when the app comes back, and when the network does', async () => {
  const load = versionLoader();
  await showInApp(<Profile load={load} ttl={0} />);
  await find('v1');

  await emit(AppState.addEventListener, 'active');
  await find('v2');

  await emit(NetInfo.addEventListener, { isConnected: false });
  expect(load).toHaveBeenCalledTimes(2);
  await emit(NetInfo.addEventListener, { isConnected: true });
  await find('v3');
});

test('AsyncStorage keeps a value for the next start of the app', async () => {
  const database = createAsyncStorage('cache');
  const modules = { AppState };
  async function startApp() {
    let app;
    jest.isolateModules(() => {
      jest.doMock('react-native', () => modules);
      jest.doMock('@react-native-async-storage/async-storage', () => ({
        createAsyncStorage: () => database,
      }));
      app = { ...jest.requireActual('./app/cache'), ...jest.requireActual('./app/storage') };
    });
    await app.persistence.ready;
    return app;
  }
  const first = await startApp();
  first.cache.set('profile', new Map([['name', 'stored']]));
  await emit(AppState.addEventListener, 'background');
  expect(await database.getAllKeys()).toHaveLength(1);
  first.persistence.stop();
  first.cache.clear();

  const second = await startApp();

  expect(second.cache.get('profile').get('name')).toBe('stored');
  second.persistence.stop();
  second.cache.clear();
});

test.each(['cache', 'storage'])('the docs show app/%s.ts as it is tested', (name) => {
  const docs = readFileSync(`${__dirname}/../../docs/react-native.md`, 'utf8');

  expect(docs).toContain(readFileSync(`${__dirname}/app/${name}.ts`, 'utf8'));
});
