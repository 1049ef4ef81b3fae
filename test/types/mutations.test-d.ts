import { cached, mutate, useMutation } from 'react-keyed-cache';
import { describe, expectTypeOf, it } from 'vitest';

interface Task {
  id: number;
  title: string;
}

declare const fetchTask: (id: number) => Promise<Task>;
declare const rename: (id: number, title: string) => Promise<Task>;
const getTask = cached('task', fetchTask);

describe('useMutation', () => {
  it('types run and its state from the function', function useSubject() {
    const [run, { value, error, isPending }] = useMutation(rename);
    expectTypeOf(run).toEqualTypeOf<(id: number, title: string) => Promise<Task>>();
    expectTypeOf(value).toEqualTypeOf<Task | undefined>();
    expectTypeOf(error).toBeUnknown();
    expectTypeOf(isPending).toBeBoolean();
    expectTypeOf(useMutation(() => 1)[0]).toEqualTypeOf<() => Promise<number>>();
  });

  it('types every callback, whichever arguments it takes', function useSubject() {
    const [run] = useMutation((id: number, title: string) => rename(id, title), {
      optimistic: (_draft, id) => expectTypeOf(id).toBeNumber(),
      onSuccess: (task) => expectTypeOf(task).toEqualTypeOf<Task>(),
      onError: (_error, _id, title) => expectTypeOf(title).toBeString(),
      invalidates: (task, id) => [getTask.key(id), { tag: task.title }],
    });
    expectTypeOf(run).parameters.toEqualTypeOf<[number, string]>();
  });

  it('refuses wrong options', function useSubject() {
    // @ts-expect-error -- one filter for a list
    useMutation(rename, { invalidates: 'task' });
    // @ts-expect-error -- one key for a list
    useMutation(rename, { invalidates: getTask.key(1) });
    // @ts-expect-error -- the result is a task
    useMutation(rename, { onSuccess: (task: string) => task });
  });
});

describe('a draft', () => {
  it('takes the type of a value from its key', () => {
    const result = mutate(() => rename(1, ''), {
      optimistic(draft) {
        draft.set(getTask.key(1), (old) => {
          expectTypeOf(old).toEqualTypeOf<Task | undefined>();
          return old && { ...old, title: '' };
        });
        draft.update(getTask.key(1), (old) => {
          expectTypeOf(old).toEqualTypeOf<Task>();
          return old;
        });
        draft.update<Task>(getTask.key(), (old) => ({ ...old, title: '' }));
        draft.update({ tag: 'counts' }, (old: number) => old + 1);
      },
      onSuccess: (task) => expectTypeOf(task).toEqualTypeOf<Task>(),
    });
    expectTypeOf(result).toEqualTypeOf<Promise<Task>>();
  });

  it('refuses a wrong shape', () => {
    void mutate(() => {}, {
      optimistic(draft) {
        // @ts-expect-error -- no title
        draft.set(getTask.key(1), { id: 1 });
        // @ts-expect-error -- a number for the title
        draft.set(getTask.key(1), (old) => old && { ...old, title: 1 });
        // @ts-expect-error -- a string for the task
        draft.update(getTask.key(1), (old) => old.title);
        // @ts-expect-error -- the key says that it is a task
        draft.update(getTask.key(1), (old: number) => old);
      },
    });
  });
});
