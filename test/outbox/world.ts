// An app that adds words to a list, its server, and the tabs that run it.
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { CacheProvider, useMutation } from 'react-keyed-cache';
import {
  createCache,
  mutation,
  mutationContext,
  pendingMutations,
  type Cache,
  type MutationOptions,
} from 'react-keyed-cache/core';
import { outbox, type OutboxOptions } from 'react-keyed-cache/outbox';
import { onTestFinished, vi } from 'vitest';
import { fakeEnvironment } from '../support/environment';
import { createPlatform } from './platform';

export const LIST = ['list'];

export const refusal = (status: number) => Object.assign(new Error(`HTTP ${status}`), { status });

/** Adds a word unless it is there, as an updater with an id from the client does. */
export const withWord = (word: string) => (old: string[]) =>
  old.includes(word) ? old : [...old, word];

export interface TabOptions extends Partial<OutboxOptions> {
  /** Laid over the options of the mutation `add`. */
  definition?: MutationOptions<[string], string>;
}

/** A direct call would use the module-level store, so this takes a hook's `run` under a provider. */
function runOn(
  cache: Cache,
  fn: (word: string) => Promise<string>,
  word: string,
  options?: MutationOptions<[string], string>,
) {
  let run!: typeof fn;
  function Caller() {
    [run] = useMutation(fn, options);
    return null;
  }
  renderToString(createElement(CacheProvider, { cache }, createElement(Caller)));
  return run(word);
}

export function createWorld(features?: Parameters<typeof createPlatform>[0]) {
  const platform = createPlatform(features);
  const server = {
    /** What it has applied, once for each id. */
    words: [] as string[],
    /** Every request that has left a tab. */
    requests: [] as Array<{ id: string; word: string; tab: string; isOut: boolean }>,
    /** The status with which it refuses a word. */
    refuses: new Map<string, number>(),
    isReachable: true,
    losesAnswers: false,
    loads: 0,
  };
  const applied = new Set<string>();
  let count = 0;

  function reach() {
    if (!server.isReachable) throw new TypeError('Failed to fetch');
  }

  function apply(id: string, word: string) {
    reach();
    if (!applied.has(id)) {
      if (server.refuses.has(word)) throw refusal(server.refuses.get(word)!);
      applied.add(id);
      server.words.push(word);
    }
    if (server.losesAnswers) throw new TypeError('Load failed');
    return `saved ${word}`;
  }

  function open({ definition, ...options }: TabOptions = {}) {
    const process = { name: `tab${++count}`, isClosed: false };
    const environment = fakeEnvironment();
    const onError = vi.fn();
    const cache = createCache({ environment, onError });

    function send(word: string) {
      const request = { id: mutationContext().id, word, tab: process.name, isOut: true };
      if (!process.isClosed) server.requests.push(request);
      return platform
        .roundTrip(`request ${++count}`, process, () => apply(request.id, word), true)
        .finally(() => (request.isOut = false));
    }
    const optimistic: MutationOptions<[string], string>['optimistic'] = (draft, word) =>
      draft.update<string[]>(LIST, withWord(word));
    const mutations = {
      add: mutation('add', send, { optimistic, queue: 'list', ...definition }),
      addAside: mutation('addAside', send, { optimistic, queue: 'aside' }),
      addLoose: mutation('addLoose', send, { optimistic }),
    };
    const start = (more?: Partial<OutboxOptions>) =>
      outbox({
        mutations: Object.values(mutations),
        owner: 'ann',
        cache,
        storage: platform.storageOf(process),
        ...options,
        ...more,
      });
    const box = start();
    onTestFinished(() => cache.clear());
    const pending = pendingMutations(cache);

    return {
      ...box,
      process,
      cache,
      environment,
      pending,
      start,
      /** Runs a mutation on this tab's store, as a component under its provider does. */
      run: (name: keyof typeof mutations, word: string, more?: MutationOptions<[string], string>) =>
        runOn(cache, mutations[name], word, more),
      add: (word: string, more?: MutationOptions<[string], string>) =>
        runOn(cache, mutations.add, word, more),
      /** Loads the list and keeps it live. Returns each state that it shows, as text. */
      watch() {
        const shown: string[] = [];
        const load = () =>
          platform.roundTrip(`load ${++count}`, process, () => {
            reach();
            server.loads++;
            return [...server.words];
          });
        void cache.prefetch(LIST, load);
        cache.watch<string[]>(LIST, (words) => shown.push(String(words)));
        return shown;
      },
      shown: () => cache.get<string[]>(LIST)?.join(),
      listed: () => pending.list().map(({ args, status }) => `${args[0]} ${status}`),
      reports: () => onError.mock.calls.map(([error]) => error.message),
      close: () => platform.close(process),
    };
  }

  return { ...platform, server, open, sent: () => server.requests.map(({ word }) => word).join() };
}

export type World = ReturnType<typeof createWorld>;
export type Tab = ReturnType<World['open']>;

/** A world with one tab that shows the list, which has loaded. */
export async function openOne(options?: TabOptions) {
  const world = createWorld();
  const tab = world.open(options);
  const shown = tab.watch();
  await world.settle();
  return { ...world, tab, shown };
}

/** As `openOne`, after the server has gone out of reach and the tab has added some words. */
export async function openOffline(words: string, options?: TabOptions) {
  const opened = await openOne(options);
  opened.server.isReachable = false;
  const runs = [...words].map((word) => opened.tab.add(word));
  await opened.settle();
  opened.server.requests.length = 0;
  /** Makes the server reachable, and tells a tab so. */
  function reconnect(tab: Tab = opened.tab) {
    opened.server.isReachable = true;
    tab.environment.reconnect();
    return opened.settle();
  }
  return { ...opened, runs, reconnect };
}
