import { renderHook } from '@testing-library/react';
import { cache, mutate, mutation, useMutation, usePendingMutations } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { deferred, type Deferred } from '../support/deferred';
import { silenceLog } from '../support/log';
import { step } from '../support/screen';

beforeEach(fakeClock);

const save = mutation('save', (answer: Deferred<string>) => answer.promise);

describe('the status of useMutation', () => {
  const redirect = { digest: 'NEXT_REDIRECT;push;/;307;' };

  it.each([
    ['a result', ({ resolve }) => resolve('saved'), { status: 'success', value: 'saved' }],
    ['a failure', ({ reject }) => reject('no'), { status: 'error', error: 'no' }],
    ['a redirect', ({ reject }) => reject(redirect), { status: 'success', error: undefined }],
    ['clear()', () => cache.clear(), { status: 'idle', args: undefined }],
  ] as Array<[string, (answer: Deferred<string>) => void, object]>)(
    'follows %s',
    async (_, end, expected) => {
      const { result } = renderHook(() => useMutation(save));
      expect(result.current[1]).toMatchObject({ status: 'idle', args: undefined });
      const answer = deferred<string>();
      await step(() => void result.current[0](answer).catch(() => {}));
      expect(result.current[1]).toMatchObject({ status: 'pending', args: [answer] });
      await step(() => end(answer));
      expect(result.current[1]).toMatchObject({ isPending: false, args: [answer], ...expected });
    },
  );
});

describe('usePendingMutations', () => {
  it('lists runs from anywhere, and renders only for its own mutation', async () => {
    const useSaves = vi.fn(function useSaves() {
      return usePendingMutations(save);
    });
    const saves = renderHook(useSaves).result;
    const all = renderHook(() => usePendingMutations()).result;
    const answer = deferred<string>();
    await step(() => void save(answer));
    useSaves.mockClear();
    await step(() => void mutate(() => answer.promise));

    expect(useSaves).not.toHaveBeenCalled();
    expect(saves.current).toEqual([
      { id: expect.any(String), name: 'save', args: [answer], status: 'sending', error: undefined },
    ]);
    expect(all.current.map(({ name }) => name)).toEqual(['save', undefined]);
    await step(() => answer.resolve('saved'));
    expect([saves.current, all.current]).toEqual([[], []]);
  });

  it('refuses a plain function', () => {
    silenceLog();
    expect(() => renderHook(() => usePendingMutations(fetch as never))).toThrow('mutation()');
  });
});
