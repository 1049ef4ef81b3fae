import { cache, cached, entity, mutate, type EntryInfo } from 'react-keyed-cache/core';
import { describe, expectTypeOf, it } from 'vitest';

interface User {
  id: string;
  name: string;
}
interface Task {
  id: number;
  title: string;
  done: boolean;
  owner: User | null;
}

const Task = entity<Task>('task');
const User = entity<User>('user');
declare const task: Task;
declare const rows: Array<Pick<Task, 'id' | 'title'>>;

describe('entity', () => {
  it('types the option from the function', () => {
    cached('task', async () => task, {
      entities(value) {
        expectTypeOf(value).toEqualTypeOf<Task>();
        return [Task.in(value), User.in(value.owner), value.done && Task.in(rows)];
      },
    });
    // @ts-expect-error The option returns what `in` does.
    void cache.fetch('task', () => task, { entities: (value) => [value] });
  });

  it('takes whole, longer and shorter copies, and no other shape', () => {
    const longer = { ...task, score: 1 };
    Task.in([longer, null]);
    Task.in(undefined);
    // @ts-expect-error A user is no task.
    Task.in(task.owner);
    const foreign = { id: 1, name: '' };
    // @ts-expect-error Nor is something else with an id of the same type.
    Task.in([foreign]);
    // @ts-expect-error A copy needs its id.
    Task.in({ title: '' });
  });

  it('checks ids and fields', () => {
    Task.patch(1, { done: true }, { cache });
    Task.put(rows[0]!);
    expectTypeOf(Task.invalidate(1)).toEqualTypeOf<Promise<void>>();
    // @ts-expect-error The id is a number.
    Task.remove('1');
    // @ts-expect-error No such field.
    Task.patch(1, { finished: true });
    // @ts-expect-error A record needs its id.
    Task.put({ done: true });
  });

  it('checks its options', () => {
    entity<Task, string>('task', { id: 'title', version: (each) => each.id }).remove('a');
    // @ts-expect-error A boolean is no version.
    entity<Task>('task', { version: 'done' });
    // @ts-expect-error No such field.
    entity<Task>('task', { id: 'slug' });
  });

  it('types a draft', () => {
    void mutate(async () => {}, {
      optimistic(draft) {
        draft.patch(Task, 1, { done: true });
        draft.remove(User, 'a');
        // @ts-expect-error The wrong type for a field.
        draft.patch(Task, 1, { done: 'yes' });
        // @ts-expect-error A field of another entity.
        draft.patch(Task, 1, { name: '' });
        // @ts-expect-error The wrong type of id.
        draft.remove(User, 1);
      },
    });
  });

  it('lists an entry’s records', () => {
    expectTypeOf<NonNullable<EntryInfo['records']>[number]['entity']>().toBeString();
  });
});
