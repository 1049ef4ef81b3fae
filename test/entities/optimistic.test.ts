import type { Draft } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { filledBoard, getList, Task, task } from './support';

beforeEach(fakeClock);

const finish = (draft: Draft) => draft.patch(Task, 1, { done: true });
const rename = (title: string) => (draft: Draft) => draft.patch(Task, 1, { title });
const append = (draft: Draft) => draft.update(getList.key('all'), (old) => [...old, task(3)]);

describe('a draft’s change to a record', () => {
  it('shows everywhere, and is confirmed with no reload and no further change', async () => {
    const { cache, optimistic, detail, info } = await filledBoard();
    const onChange = vi.fn();
    cache.watch(getList.key('all'), onChange);
    const { accept } = optimistic(finish);
    expect(detail(1).done).toBe(true);
    expect(info('all')).toMatchObject({ isOptimistic: true, value: [task(1), task(2)] });

    await accept();
    const value = [task(1, { done: true }), task(2)];
    expect(info('all')).toMatchObject({ isOptimistic: false, isLoading: false, value });
    expect(onChange.mock.calls).toEqual([[value]]);
  });

  it('rolls back alone, to the references that were there', async () => {
    const { optimistic, list, info } = await filledBoard();
    const before = list('all');
    const first = optimistic(finish);
    const second = optimistic(rename('New'));
    const third = optimistic((draft) => draft.remove(Task, 2));
    await first.refuse();
    expect(list('all')).toEqual([task(1, { title: 'New' })]);
    await second.refuse();
    await third.refuse();
    expect(list('all')).toBe(before);
    expect(info('all').isInvalidated).toBe(false);
  });

  it('shows in a list that loads meanwhile, and outlasts one that answers late', async () => {
    const { optimistic, begin, load, list } = await filledBoard();
    const { accept } = optimistic(finish);
    await load('early', [task(1)]);
    expect(list('early')[0]!.done).toBe(true);
    const answer = begin('late');
    await accept();
    await answer([task(1, { done: false })]);
    expect(list('late')[0]!.done).toBe(true);
  });

  it('yields to a later one that the server answers first', async () => {
    const { optimistic, detail } = await filledBoard();
    const [first, second] = [optimistic(rename('First')), optimistic(rename('Second'))];
    await second.accept();
    expect(detail(1).title).toBe('Second');
    await first.accept();
    expect(detail(1).title).toBe('Second');
  });

  it('yields to the record that onSuccess puts, which leaves an inserted row in place', async () => {
    const { at, optimistic, list } = await filledBoard();
    const put = () => Task.put(task(1, { title: 'Trimmed' }), at);
    await optimistic((draft) => (append(draft), rename(' Trimmed ')(draft)), put).accept();
    expect(list('all')).toEqual([task(1, { title: 'Trimmed' }), task(2), task(3)]);
  });

  it('reaches a row that another mutation has inserted', async () => {
    const { optimistic, list } = await filledBoard();
    optimistic(append);
    optimistic((draft) => draft.patch(Task, 3, { done: true }));
    expect(list('all')[2]).toEqual(task(3, { done: true }));
  });

  it('rolls back from under an accepted insertion, which later patches still reach', async () => {
    const { at, optimistic, list } = await filledBoard();
    const { refuse } = optimistic(finish);
    await optimistic(append).accept();
    await refuse();
    Task.patch(3, { done: true }, at);
    expect(list('all')).toEqual([task(1), task(2), task(3, { done: true })]);
  });

  it('leaves its own mutation’s inserted row on top of an earlier accepted one', async () => {
    const { optimistic, list } = await filledBoard();
    await optimistic(append).accept();
    await optimistic((draft) => {
      draft.update(getList.key('all'), (old) => [...old, task(4)]);
      finish(draft);
    }).accept();
    expect(list('all')).toEqual([task(1, { done: true }), task(2), task(3), task(4)]);
  });

  it('invalidates a detail only once its removal is accepted', async () => {
    const { optimistic, info } = await filledBoard();
    const { accept } = optimistic((draft) => draft.remove(Task, 1));
    expect(info(1).isInvalidated).toBe(false);
    await accept();
    expect([info(1).isInvalidated, info('all').value]).toEqual([true, [task(2)]]);
  });

  it('does not reach the next user', async () => {
    const { cache, optimistic, load, list } = await filledBoard();
    const { accept } = optimistic(finish);
    cache.clear();
    await load('all', [task(1)]);
    await accept();
    expect(list('all')).toEqual([task(1)]);
  });

  it('fails its mutation if it is not given an entity', async () => {
    const { optimistic, list, onError } = await filledBoard();
    optimistic((draft) => (finish(draft), draft.patch(getList as never, 1, {})));
    expect(onError.mock.calls[0]![0].message).toContain('Expected an entity');
    expect(list('all')[0]).toEqual(task(1));
  });
});
