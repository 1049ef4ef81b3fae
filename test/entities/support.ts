import { cached, createCache, entity, mutate } from 'react-keyed-cache/core';
import type { Cache, CacheOptions, Draft } from 'react-keyed-cache/core';
import { vi } from 'vitest';
import { advance } from '../support/clock';
import { deferred } from '../support/deferred';

export interface User {
  id: number;
  name: string;
  email?: string;
}
export interface Task {
  id: number;
  title: string;
  done?: boolean;
  notes?: string;
  rev?: number;
  owner?: User | null;
}

export const Task = entity<Task>('task', { version: 'rev' });
export const User = entity<User>('user');

export const task = (id: number, fields?: Partial<Task>): Task => ({
  id,
  title: `Task ${id}`,
  ...fields,
});

export const inList = {
  entities: (tasks: Task[]) => [Task.in(tasks), User.in(tasks.map(({ owner }) => owner))],
};
export const inDetail = { entities: (one: Task) => [Task.in(one), User.in(one.owner)] };

/** The requests that the two functions below have made, which a test answers. */
const requests: Array<ReturnType<typeof deferred<never>>> = [];
const ask = <Value>() => {
  requests.push(deferred());
  return requests.at(-1)!.promise as Promise<Value>;
};
export const getList = cached('list', (_name: string) => ask<Task[]>(), inList);
export const getTask = cached('task', (_id: number) => ask<Task>(), inDetail);

/** Returns the way to answer the latest request. An error fails it. */
export function latestRequest() {
  const { resolve, reject } = requests.at(-1)!;
  return (value: unknown) => {
    if (value instanceof Error) reject(value);
    else resolve(value as never);
    return advance();
  };
}

/** Puts a store behind a few verbs. A string names a list, and a number a task's detail. */
export function boardOf(cache: Cache) {
  const keyOf = (name: string | number) => [typeof name === 'string' ? 'list' : 'task', name];
  const begin = (name: string | number) => {
    void cache.invalidate(keyOf(name));
    void (typeof name === 'string'
      ? cache.prefetch(getList, [name])
      : cache.prefetch(getTask, [name]));
    return latestRequest();
  };
  return {
    cache,
    at: { cache },
    begin,
    load: (name: string | number, value: Task | Task[]) => begin(name)(value),
    list: (name: string) => cache.get(getList.key(name))!,
    detail: (id: number) => cache.get(getTask.key(id))!,
    info: (name: string | number) => cache.entries(keyOf(name))[0]!,
    /** Starts a mutation, and returns the ways to end it. */
    optimistic(optimistic: (draft: Draft) => void, onSuccess?: () => void) {
      const { promise, resolve, reject } = deferred();
      void mutate(() => promise, { cache, optimistic, onSuccess });
      return {
        accept: () => (resolve(), advance()),
        refuse: () => (reject(new Error('refused')), advance()),
      };
    },
  };
}

export function openBoard(defaults?: CacheOptions) {
  const onError = vi.fn();
  return { ...boardOf(createCache({ onError, ...defaults })), onError };
}

/** A board with tasks 1 and 2 in the list `all`, and task 1's detail. */
export async function filledBoard(defaults?: CacheOptions) {
  const board = openBoard(defaults);
  await board.load('all', [task(1), task(2)]);
  await board.load(1, task(1, { notes: 'Long' }));
  return board;
}
