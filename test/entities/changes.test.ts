import { entity, streamed } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { filledBoard, getList, getTask, inList, latestRequest, openBoard } from './support';
import { Task, task, User } from './support';

beforeEach(fakeClock);

const ada = { id: 9, name: 'Ada' };

describe('patch', () => {
  it('writes its fields to every copy, and copies only the paths to them', async () => {
    const { at, load, list, detail } = await filledBoard();
    await load('other', [task(2)]);
    const [all, other] = [list('all'), list('other')];
    Task.patch(1, { done: true }, at);

    expect(list('all')).toEqual([task(1, { done: true }), task(2)]);
    expect(detail(1)).toEqual(task(1, { notes: 'Long', done: true }));
    expect(list('all')[1]).toBe(all[1]);
    expect(list('other')).toBe(other);
    expect(all[0]).toEqual(task(1));
  });

  it('renews no ttl, aborts no load and says what caused the change', async () => {
    const { cache, at, begin, info } = await filledBoard({ ttl: 1000 });
    const { expiresAt } = info(1);
    await advance(500);
    begin('all');
    const events: string[] = [];
    cache.subscribe(({ type, key, cause }) => events.push(`${type} ${key![0]} ${cause}`));
    Task.patch(1, { done: true }, at);
    Task.patch(1, { done: true }, at);

    expect(info(1)).toMatchObject({ expiresAt, isInvalidated: false });
    expect(info(1).records).toEqual([{ entity: 'task', id: 1 }]);
    expect(info('all').isLoading).toBe(true);
    expect(events).toEqual(['set list record', 'set task record']);
  });

  it('works deep in a frozen value, with an id of its own, and keeps derived tags current', async () => {
    const Post = entity<{ slug: string; topic: string }>('post', { id: 'slug' });
    const { cache, at } = openBoard();
    const post = Object.freeze({ slug: 'a', topic: 'old' });
    const value = Object.freeze({ edges: Object.freeze([Object.freeze({ node: post })]) });
    await cache.fetch('posts', () => value, {
      entities: ({ edges }) => [Post.in(edges.map(({ node }) => node))],
      tags: ({ edges }) => edges.map(({ node }) => node.topic),
    });
    Post.patch('a', { topic: 'new' }, at);

    expect(cache.get('posts')).toEqual({ edges: [{ node: { slug: 'a', topic: 'new' } }] });
    expect(cache.entries()[0]!.tags).toEqual(['new', 'entity:post:a']);
  });
});

describe('a value that brings a record', () => {
  it('updates the fields that other copies have, and neither adds nor deletes any', async () => {
    const { cache, at, load, list, detail } = await filledBoard();
    const titles = () => [list('all')[0], detail(1)];
    const both = (title: string) => [task(1, { title }), task(1, { title, notes: 'Long' })];

    await load('other', [task(1, { title: 'Loaded' })]);
    expect(titles()).toEqual(both('Loaded'));
    cache.set(getTask.key(1), (old) => ({ ...old!, title: 'Set' }));
    expect(titles()).toEqual(both('Set'));
    cache.set(getList.key('new'), [task(1, { title: 'Seeded' })]);
    expect(titles()).toEqual(both('Seeded'));
    Task.put(task(1, { title: 'Put', done: true }), at);
    expect(titles()).toEqual(both('Put'));
  });

  it('is not undone by another write of the same update()', async () => {
    const { cache, load, list } = await filledBoard();
    await load('other', [task(1)]);
    cache.update<Task[]>('list', (old, [, name]) =>
      name === 'all' ? [task(1, { title: 'New' })] : [...old, task(3)],
    );
    expect([list('all')[0]!.title, list('other')[0]!.title]).toEqual(['New', 'New']);
  });

  it('is news from a live stream only when the stream has changed it', async () => {
    const { cache, at, detail } = await filledBoard();
    let feed!: ReadableStreamDefaultController<Task>;
    const getFeed = streamed(
      'feed',
      () => new ReadableStream<Task>({ start: (it) => (feed = it) }),
      {
        ...inList,
        live: true,
        initial: [] as Task[],
        reduce: (rows, row) => [...rows.filter(({ id }) => id !== row.id), row],
      },
    );
    const send = (row: Task) => (feed.enqueue(row), advance(100));
    cache.watch(getFeed.key(), vi.fn());
    void cache.prefetch(getFeed, []);
    await advance();
    await send(task(1));
    Task.patch(1, { title: 'Patched' }, at);
    await send(task(2));
    Task.remove(2, at);
    await send(task(3));
    expect(cache.get(getFeed.key())).toEqual([task(1, { title: 'Patched' }), task(3)]);
    await send(task(1, { title: 'Streamed' }));
    expect(detail(1).title).toBe('Streamed');
  });

  it('keeps the references of the other records when a reload prepends a row', async () => {
    const { load, list } = openBoard();
    const rows = (...ids: number[]) => ids.map((id) => task(id, { owner: { ...ada } }));
    await load('all', rows(1, 2));
    const before = list('all');
    await load('all', rows(3, 1, 2));

    expect(list('all')).toEqual(rows(3, 1, 2));
    expect(list('all')[1]).toBe(before[0]);
    expect(list('all')[2]).toBe(before[1]);
  });
});

describe('a slow, older response', () => {
  it('undoes neither a patch nor a removal, even of records that nothing held', async () => {
    const { at, begin, list, info } = openBoard();
    const answer = begin('all');
    Task.patch(1, { done: true }, at);
    Task.remove(2, at);
    await answer([task(1, { title: 'News' }), task(2)]);

    expect(list('all')).toEqual([task(1, { title: 'News', done: true })]);
    expect(info('all').isInvalidated).toBe(false);
  });

  it('yields to a later request, even one whose entry has gone', async () => {
    const { cache, begin, load, list } = openBoard();
    const answer = begin('all');
    await load(1, task(1, { title: 'Newer' }));
    cache.remove('task');
    await answer([task(1)]);
    expect(list('all')).toEqual([task(1, { title: 'Newer' })]);
  });

  it('is newer than the rows and fields that an updater left alone', async () => {
    const { cache, begin, list } = await filledBoard();
    const answer = begin(1);
    cache.set(getList.key('all'), (old) => [...old!, task(3)]);
    cache.set(getList.key('all'), (old) => old!.map((row) => ({ ...row, done: true })));
    await answer(task(1, { title: 'News' }));
    expect(list('all')[0]!.title).toBe('News');
  });

  it('is dated by its own attempt, not by the one that failed', async () => {
    const { at, begin, list } = openBoard({ retry: 1, retryDelay: 10 });
    await begin('all')(new Error('down'));
    Task.patch(1, { title: 'Patched' }, at);
    await advance(10);
    await latestRequest()([task(1)]);
    expect(list('all')).toEqual([task(1)]);
  });

  it('wins with a higher version, as a later one loses with a lower', async () => {
    const { at, begin, load, list, detail } = openBoard();
    const answer = begin('all');
    await load(1, task(1, { rev: 1 }));
    await answer([task(1, { title: 'Second', rev: 2 })]);
    expect(detail(1).title).toBe('Second');

    Task.patch(1, { title: 'Patched' }, at);
    await load('lagging', [task(1, { rev: 1 })]);
    expect(list('lagging')).toEqual([task(1, { title: 'Patched', rev: 2 })]);
  });

  it('is stale if one of its records was invalidated meanwhile', async () => {
    const { at, begin, info } = openBoard();
    const answer = begin('all');
    await Task.invalidate(1, at);
    await answer([task(1)]);
    expect(info('all').isInvalidated).toBe(true);
  });
});

describe('remove and invalidate', () => {
  it('takes a record out of lists, and shows the failure of a detail that reloads', async () => {
    const { cache, at, list, info } = await filledBoard();
    const second = list('all')[1];
    cache.watch(getTask.key(1), vi.fn());
    const causes: string[] = [];
    cache.subscribe(({ type, cause }) => type === 'load' && causes.push(cause));
    Task.remove(1, at);

    expect(list('all')).toEqual([task(2)]);
    expect(list('all')[0]).toBe(second);
    expect(info('all')).toMatchObject({ isInvalidated: false, tags: ['entity:task:2'] });
    await latestRequest()(new Error('Not found'));
    expect(causes).toEqual(['record']);
    expect(info(1).status).toBe('error');
  });

  it('lets a later request bring a removed record back', async () => {
    const { at, load, list } = await filledBoard();
    Task.remove(1, at);
    await load('all', [task(1)]);
    expect(list('all')).toEqual([task(1)]);
  });

  it('does not shorten a pair that holds the record', async () => {
    const { cache, at } = openBoard();
    await cache.fetch('pair', () => [task(1), 5] as const, { entities: ([one]) => [Task.in(one)] });
    Task.remove(1, at);
    expect(cache.entries()).toMatchObject([{ value: [task(1), 5], isInvalidated: true }]);
  });

  it('invalidates the holders alone, and waits for the watched ones', async () => {
    const { cache, at, info } = await filledBoard();
    cache.watch(getList.key('all'), vi.fn());
    const onDone = vi.fn();
    void Task.invalidate(2, at).then(onDone);
    await advance();
    expect([info(1).isInvalidated, onDone.mock.calls.length]).toEqual([false, 0]);
    await latestRequest()([]);
    expect(onDone).toHaveBeenCalled();
  });
});

describe('a record inside another', () => {
  it('keeps the fields that a short copy of it lacks', async () => {
    const { load, detail } = openBoard();
    await load(1, task(1, { owner: { ...ada, email: 'a@example.com' } }));
    const before = detail(1);
    await load('all', [task(1, { owner: ada })]);
    expect(detail(1)).toBe(before);
    await load('all', [task(1, { owner: { id: 9, name: 'Ada L.' } })]);
    expect(detail(1).owner).toEqual({ id: 9, name: 'Ada L.', email: 'a@example.com' });
  });

  it('is followed once a patch has put it there, and no longer once it is replaced', async () => {
    const { at, load, list, info } = openBoard();
    await load('all', [task(1, { owner: ada })]);
    Task.patch(1, { owner: { id: 8, name: 'Bo' } }, at);
    User.patch(8, { name: 'Bob' }, at);
    User.patch(9, { name: 'Nobody' }, at);
    expect(list('all')[0]!.owner).toEqual({ id: 8, name: 'Bob' });
    Task.patch(1, { owner: null }, at);
    expect(info('all').records).toEqual([{ entity: 'task', id: 1 }]);
  });

  it('is no news where an edit has only carried it along', async () => {
    const { cache, begin, load, list, detail } = openBoard();
    await load('all', [task(1, { owner: { ...ada } })]);
    await load(1, task(1, { owner: { ...ada, email: 'old@example.com' } }));
    const answer = begin('other');
    const owner = { ...ada, email: 'new@example.com' };
    cache.set(getTask.key(1), (old) => ({ ...old!, owner }));
    await answer([task(2, { owner: { id: 9, name: 'Ada L.' } })]);
    expect(list('all')[0]!.owner).toEqual({ id: 9, name: 'Ada L.' });
    expect(detail(1).owner).toEqual({ ...owner, name: 'Ada L.' });
  });

  it('is news for its other copies when it comes in a put', async () => {
    const { at, load, list } = openBoard();
    await load('all', [task(1, { owner: ada }), task(2, { owner: { ...ada } })]);
    Task.put(task(1, { owner: { id: 9, name: 'Ada L.' } }), at);
    expect(list('all').map(({ owner }) => owner!.name)).toEqual(['Ada L.', 'Ada L.']);
  });
});

describe('a mistake', () => {
  const cyclic = { id: 1, self: {} };
  cyclic.self = cyclic;

  it.each([
    ['names a "task" with no id', { title: 'No id' }, (value: never) => [Task.in(value)]],
    ['names "task" 1, which the value does not hold', task(1), () => [Task.in(task(1))]],
    ['names a "task" that is not a plain object', new Map(), (value: never) => [Task.in(value)]],
    ['must return an array', task(1), (value: never) => Task.in(value)],
    ['failed: The value contains itself', cyclic, (value: never) => [Task.in(value)]],
    ['failed: Cannot read', null, (value: Task) => [User.in(value.owner)]],
  ])('in the option, which %s, is reported with the key', async (message, value, entities) => {
    const { cache, onError } = openBoard();
    expect(await cache.fetch(['odd', 1], () => value, { entities } as never)).toBe(value);
    expect(onError).toHaveBeenCalledOnce();
    expect(onError.mock.calls[0]![0].message).toContain(`of ["odd",1] ${message}`);
  });

  it('in a call throws', () => {
    const { cache } = openBoard();
    expect(() => Task.patch(undefined as never, {})).toThrow('must be a string or a number');
    expect(() => Task.patch(1, null as never)).toThrow('must be a plain object');
    expect(() => Task.patch(1, { id: 2 })).toThrow('cannot change the id');
    expect(() => Task.put({ title: '' } as never)).toThrow('must be a string or a number');
    expect(() => Task.remove(1, cache as never)).toThrow('must be { cache }');
    expect(() => entity('')).toThrow('takes a name');
    expect(() => entity('task', { key: 'id' } as never)).toThrow('Unknown option "key"');
    expect(() => cache.fetch('a', () => 1, { entities: [] as never })).toThrow('"entities"');
  });
});

describe('a record that is made again after its removal', () => {
  it('counts its versions afresh, and a slow answer from before does not undo that', async () => {
    const board = openBoard();
    await board.load('all', [task(1, { title: 'Deleted', rev: 7 })]);
    const answerSlowly = board.begin('slow');
    Task.remove(1, board.at);
    await board.load('all', [task(1, { title: 'New', rev: 1 })]);
    await answerSlowly([task(1, { title: 'Deleted', rev: 7 })]);
    expect(board.list('all')).toEqual([task(1, { title: 'New', rev: 1 })]);
  });
});
