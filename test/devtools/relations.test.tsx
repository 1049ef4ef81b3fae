import { within } from '@testing-library/react';
import { cache, cached, derived, entity, streamed } from 'react-keyed-cache';
import { CacheDevtools } from 'react-keyed-cache/devtools';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { versionLoader } from '../support/loader';
import { elapse, step } from '../support/screen';
import {
  change,
  focused,
  keys,
  lines,
  mountPanel,
  panel,
  press,
  search,
  select,
  story,
  table,
} from './panel';

beforeEach(async () => {
  fakeClock();
  await mountPanel(<CacheDevtools defaultOpen />);
});

const Task = entity<{ id: number; done?: boolean }>('task');
const links = (name: string) =>
  within(panel().getByLabelText(name))
    .getAllByRole('listitem')
    .map((item) => item.textContent);
const watch = (fn) =>
  change(() => {
    void fn.prefetch();
    onTestFinished(cache.watch(fn.key(), () => {}));
  });

async function storyOf(words: string) {
  await press(/Timeline/, 'tab');
  search(words);
  return story().map((line) => line.replace(/ (until|· took) .*/, ''));
}

describe('a derived entry', () => {
  test('lists its inputs with their status, and each leads to that entry and back', async () => {
    const getPart = cached('part', (id: number) => id);
    const getSum = derived(
      'sum',
      async (read) => (await read(getPart, [1])) + (await read(getPart, [2])),
    );
    await change(getSum);
    await change(() => getPart.invalidate(2));

    select('["sum"]');
    expect(links('Inputs')).toEqual(['fresh["part", 1]', 'invalidated["part", 2]']);

    await press('["part", 2]');
    expect([focused(), lines()]).toEqual(['["part", 2]', ['2']]);
    expect(panel().queryByLabelText('Inputs')).toBeNull();
    expect(links('Input of')).toEqual(['invalidated["sum"]']);

    await press('["sum"]');
    expect([focused(), lines()]).toEqual(['["sum"]', ['3']]);
  });

  test('shows many inputs 20 at a time', async () => {
    const getPart = cached('part', (id: number) => id);
    const ids = [...Array(45).keys()];
    await change(derived('all', (read) => Promise.all(ids.map((id) => read(getPart, [id])))));
    select('["all"]');
    expect(links('Inputs')).toHaveLength(20);

    await press('Show more (25 left)');

    expect(links('Inputs')).toHaveLength(40);
  });

  test('has loads that the timeline puts down to an input', async () => {
    const getCount = cached('count', versionLoader(10));
    await watch(derived('label', (read) => read(getCount, [])));

    await change(() => cache.set(getCount.key(), 'other'));

    expect(await storyOf('label input')).toEqual(
      ['invalidate', 'load', 'success'].map((type) => `${type}: an input changed or went stale`),
    );
  });
});

describe('an entry with records', () => {
  const loadTasks = (count: number) =>
    cached('tasks', () => Array.from({ length: count }, (_, id) => ({ id })), {
      entities: (tasks) => [Task.in(tasks)],
      tags: ['lists'],
    });

  test('lists their ids by entity, and is found by their tags without showing those', async () => {
    const Odd = entity<{ id: string }>('__proto__');
    await change(async () => {
      await loadTasks(2)();
      await cache.fetch('page', () => ({ task: { id: 1 }, odd: { id: 'a' } }), {
        entities: ({ task, odd }) => [Task.in(task), Odd.in(odd)],
      });
    });

    select('["page"]');

    expect(lines('Records').slice(1)).toEqual(['task: [1]', '__proto__: ["a"]']);
    expect(table('Tags').flat()).toEqual(['', 'lists']);
    search('entity:task:0');
    expect(keys()).toEqual(['["tasks"]']);
  });

  test('counts 50,000 and writes out few', async () => {
    await change(loadTasks(50_000));

    select('["tasks"]');

    const pane = panel().getByLabelText('Selected entry');
    expect(pane.textContent).toContain('Records 50,000');
    expect(lines('Records')[1]).toMatch(/^task: \(50,000\) \[0, 1, /);
    expect(pane.querySelectorAll('*').length).toBeLessThan(400);
  });

  test('has changes and loads that the timeline puts down to a record', async () => {
    await watch(loadTasks(2));

    await change(() => Task.patch(1, { done: true }));
    await change(() => Task.invalidate(1));

    expect(await storyOf('record')).toEqual([
      'set: one of its records changed',
      ...['invalidate', 'load', 'success'].map(
        (type) => `${type}: one of its records went stale or was removed`,
      ),
    ]);
  });
});

describe('a stream', () => {
  /** Sends a changed task every 20 ms, until the test ends. */
  function ticking(live: boolean) {
    async function* tick() {
      for (let count = 0; ; count++) {
        yield { id: 1, count };
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
    }
    return streamed('ticks', tick, { live, entities: (task) => [Task.in(task)] });
  }
  const eventCount = () => panel().getByRole('tab', { name: /Timeline/ }).textContent;

  test('that is finite is one load, however many chunks it has', async () => {
    await watch(ticking(false));

    expect(table('Status')).toEqual([['loading']]);
    expect((await storyOf('')).map((line) => line.split(':')[0])).toEqual(['miss', 'load']);
  });

  test('that is live adds no rows as it goes on, nor do the entries that follow it', async () => {
    const getTicks = ticking(true);
    await cache.fetch('copy', () => ({ id: 1, count: -1 }), {
      entities: (task) => [Task.in(task)],
    });
    await watch(derived('double', async (read) => 2 * (await read(getTicks, [])).count));
    const before = eventCount();

    await elapse(2000);

    expect(eventCount()).toBe(before);
    for (const words of ['ticks set', 'copy set', 'double success input']) {
      const [line] = await storyOf(words);
      expect(Number(/(\d+) times$/.exec(line!)![1])).toBeGreaterThan(100);
    }
  });

  test('has a count that Pause holds', async () => {
    await watch(ticking(true));
    await storyOf('set');
    await press('Pause');
    const paused = story();

    await change();
    expect(story()).toEqual(paused);

    await press('Resume');
    expect(story()).not.toEqual(paused);
  });

  test('that fails says so', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {});
    async function* failLater() {
      yield 1;
      await new Promise((resolve) => setTimeout(resolve, 100));
      throw new Error('cut');
    }
    await watch(streamed('feed', failLater, { live: true, retryDelay: 60_000 }));

    await storyOf('error');

    expect(story()).toEqual(['error: Error: cut · its stream failed']);
  });
});

test('repeats get a new row after a pause, or after something else happens to the entry', async () => {
  await cache.fetch('one', () => ({ id: 1 }), { entities: (task) => [Task.in(task)] });
  const patchTwice = () => [true, false].forEach((done) => Task.patch(1, { done }));

  await step(patchTwice);
  await elapse(1001);
  await step(patchTwice);
  await step(() => cache.invalidate('one'));
  await step(patchTwice);

  const twice = 'set: one of its records changed · 2 times';
  expect((await storyOf('')).slice(3)).toEqual([
    twice,
    twice,
    'invalidate: invalidate() was called',
    twice,
  ]);
});
