import {
  cache,
  createCache,
  mutate,
  mutation,
  mutationContext,
  pendingMutations,
} from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { add, COUNT } from '../support/counter';
import { deferred } from '../support/deferred';

beforeEach(fakeClock);

const refusal = new Error('refused');
const refuse = () => Promise.reject(refusal);
const pending = pendingMutations();
const statuses = () => pending.list().map(({ status }) => status);

describe('mutation', () => {
  it('runs when called, with its arguments and options', async () => {
    cache.set(COUNT, 1);
    const addTo = mutation('add', async (amount: number) => amount * 2, {
      optimistic: (draft, amount) => draft.set<number>(COUNT, (old) => old! + amount),
    });
    const done = addTo(5);
    expect(cache.get(COUNT)).toBe(6);
    expect(pending.list()).toMatchObject([{ name: 'add', args: [5], status: 'sending' }]);
    expect(await done).toBe(10);
    expect(pending.list()).toEqual([]);
  });

  it("adds a caller's options to its own", async () => {
    const calls: string[] = [];
    const optionsOf = (who: string) => ({
      optimistic: () => calls.push(`optimistic ${who}`),
      onSuccess: () => calls.push(`onSuccess ${who}`),
      onSettled: () => calls.push(`onSettled ${who}`),
      invalidates: [who],
    });
    for (const key of ['own', 'added', 'other']) cache.set(key, 0);
    await mutate(
      mutation('save', () => 1, optionsOf('own')),
      optionsOf('added'),
    );
    expect(calls.join()).toBe(
      'optimistic own,optimistic added,onSuccess own,onSuccess added,onSettled own,onSettled added',
    );
    expect(cache.entries().map(({ isInvalidated }) => isInvalidated)).toEqual([true, true, false]);
  });

  it("reaches onError, onSettled and the store's handler with both metas", async () => {
    const heard = vi.fn();
    const other = createCache({ onError: heard });
    const save = mutation('save', refuse, { meta: { a: 1, b: 1 }, onError: heard });
    await mutate(save, { cache: other, meta: { b: 2 }, onSettled: heard }).catch(() => {});
    expect(heard.mock.calls).toEqual([[refusal, undefined, { a: 1, b: 2 }], [refusal], []]);
  });

  it('refuses a missing name or function, and a wrong option', () => {
    expect(() => mutation(refuse as never, refuse)).toThrow('takes a name and a function');
    expect(() => mutation('a', undefined as never)).toThrow('needs a function');
    expect(() => mutation('a', refuse, { retry: -1 })).toThrow('"retry"');
    expect(() => mutation('a', refuse, { onSettled: 1 as never })).toThrow('"onSettled"');
  });
});

describe('retries', () => {
  it('keep the id, the changes and the place in the queue', async () => {
    const seen: Array<[string, number]> = [];
    const [next, onError] = [vi.fn(), vi.fn()];
    const done = mutate(
      () => {
        const { id, attempt } = mutationContext();
        return seen.push([id, attempt]) < 3 ? refuse() : 'saved';
      },
      { retry: 2, retryDelay: 50, queue: 'q', onError, optimistic: (draft) => draft.set('a', 1) },
    );
    void mutate(next, { queue: 'q' });
    await advance(99);
    const [{ id, error }] = pending.list();
    expect([error, cache.get('a'), statuses()]).toEqual([refusal, 1, ['queued', 'queued']]);
    expect(next).not.toHaveBeenCalled();
    await advance(1);
    expect(await done).toBe('saved');
    expect(seen).toEqual([1, 2, 3].map((attempt) => [id, attempt]));
    expect([next.mock.calls.length, onError.mock.calls.length]).toEqual([1, 0]);
  });

  it("end with the last failure, and ignore the store's default for reads", async () => {
    const [twice, once] = [vi.fn(refuse), vi.fn(refuse)];
    const done = mutate(twice, { retry: 1 });
    void mutate(once, { cache: createCache({ retry: 3 }) });
    await advance(60_000);
    await expect(done).rejects.toBe(refusal);
    expect([twice.mock.calls.length, once.mock.calls.length]).toEqual([2, 1]);
  });

  it('come at once on retry(), and never after clear()', async () => {
    const send = vi.fn(refuse);
    const done = mutate(send, { retry: 5 });
    await advance();
    pending.retry(pending.list()[0].id);
    await advance();
    cache.clear();
    await expect(done).rejects.toMatchObject({ name: 'AbortError' });
    expect([send.mock.calls.length, vi.getTimerCount(), statuses()]).toEqual([2, 0, []]);
  });
});

describe('mutationContext', () => {
  it('throws outside a mutation and after an await', async () => {
    expect(mutationContext).toThrow('before its first await');
    await expect(mutate(() => Promise.resolve().then(mutationContext))).rejects.toThrow('await');
  });

  it('gives each run a UUID, also without crypto', async () => {
    vi.stubGlobal('crypto', undefined);
    onTestFinished(() => void vi.unstubAllGlobals());
    const getId = mutation('id', () => mutationContext().id);
    const ids = [await getId(), await getId()];
    expect(ids[0]).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
    expect(ids[0]).not.toBe(ids[1]);
  });
});

describe('pendingMutations', () => {
  it('reports changes, and keeps its list otherwise', async () => {
    const seen: string[] = [];
    onTestFinished(pending.subscribe(() => seen.push(statuses().join())));
    const [first, second] = [add(1, { queue: 'q' }), add(2, { queue: 'q' })];
    expect(pending.list()).toBe(pending.list());
    first.resolve();
    await advance();
    second.reject(refusal);
    await advance();
    expect(seen).toEqual(['sending', 'sending,queued', 'queued', 'sending', '']);
  });

  it('discards one run: aborts it, rolls it back and ignores its answer', async () => {
    const answer = deferred();
    const onSettled = vi.fn();
    let signal!: AbortSignal;
    add(1);
    const done = mutate(() => (({ signal } = mutationContext()), answer.promise), {
      optimistic: (draft) => draft.set<number>(COUNT, (old) => old! + 10),
      onSettled,
    });
    pending.discard(pending.list()[1].id);
    answer.resolve();
    await expect(done).rejects.toMatchObject({ name: 'AbortError' });
    await advance();
    expect([cache.get(COUNT), signal.aborted, statuses()]).toEqual([1, true, ['sending']]);
    expect(onSettled).not.toHaveBeenCalled();
  });
});

describe('a Server Action', () => {
  const navigation = (digest: string) => Object.assign(new Error(digest), { digest });

  it('that redirects has succeeded, and passes the redirect on', async () => {
    const redirect = navigation('NEXT_REDIRECT;push;/tasks;307;');
    const [onSuccess, onError] = [vi.fn(), vi.fn()];
    cache.set('list', []);
    const write = add(1, { onSuccess, onError, invalidates: ['list'], retry: 2 });
    write.reject(redirect);
    await expect(write.done).rejects.toBe(redirect);
    expect([cache.get(COUNT), cache.entries('list')[0].isInvalidated]).toEqual([1, true]);
    expect([onSuccess.mock.calls, onError.mock.calls]).toEqual([[[undefined]], []]);
  });

  it('leaves an ignored redirect unhandled, which is where Next.js listens', async () => {
    vi.useRealTimers();
    const others = process.listeners('unhandledRejection');
    process.removeAllListeners('unhandledRejection');
    onTestFinished(() => others.forEach((listener) => process.on('unhandledRejection', listener)));
    const redirect = navigation('NEXT_REDIRECT;push;/tasks;307;');
    const unhandled = new Promise((resolve) => process.once('unhandledRejection', resolve));
    void mutate(() => Promise.reject(redirect));
    expect(await unhandled).toBe(redirect);
  });

  it('that calls notFound() has failed, and is not retried', async () => {
    const write = add(1, { retry: 2 });
    write.reject(navigation('NEXT_HTTP_ERROR_FALLBACK;404'));
    await expect(write.done).rejects.toThrow('404');
    expect(cache.get(COUNT)).toBeUndefined();
  });
});

describe('in development', () => {
  function spyOnWarnings() {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    return () => warn.mock.calls.map(([message]) => message);
  }

  it.each([
    ['onMutate', '"optimistic"'],
    ['mutationKey', 'mutation(name, fn)'],
    ['onSucess', 'onSuccess'],
  ])('the option %s warns once and names %s', async (name, advice) => {
    const warnings = spyOnWarnings();
    for (const value of [1, 2]) await mutate(() => 1, { [name]: value, cache });
    expect(warnings()).toEqual([expect.stringContaining(advice)]);
  });

  it('a flat list warns once, and only if it is a key that exists', async () => {
    const warnings = spyOnWarnings();
    for (const id of ['a', 'b']) cache.set(['todo', id], 1);
    await mutate(() => 1, { invalidates: ['todo', 'users'] });
    await mutate(() => 1, { invalidates: [['todo', 'a'], 'todo', { tag: 'a' }] });
    expect(warnings()).toEqual([]);
    await mutate(() => 'a', { invalidates: (id) => ['todo', id] });
    await mutate(() => 1, { invalidates: ['todo', 'b'] });
    expect(warnings()).toEqual([expect.stringContaining('[["todo", …]]')]);
  });
});
