import {
  cached,
  mutate,
  mutation,
  useMutation,
  usePendingMutations,
  type MutationOptions,
  type MutationState,
} from 'react-keyed-cache';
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

describe('the state of useMutation', () => {
  it('narrows by status', function useSubject() {
    const [, { status, value, args }] = useMutation(rename);
    if (status === 'success') expectTypeOf(value).toEqualTypeOf<Task>();
    if (status === 'idle') expectTypeOf(args).toBeUndefined();
    else expectTypeOf(args).toEqualTypeOf<[id: number, title: string]>();
  });

  it('fits MutationState, which can be extended and written out', function useSubject() {
    interface Labelled extends MutationState<Task> {
      label: string;
    }
    expectTypeOf(useMutation(rename)[1]).toExtend<MutationState<Task>>();
    expectTypeOf({
      label: '',
      isPending: false,
      value: undefined,
      error: undefined,
      reset() {},
    }).toExtend<Labelled>();
  });

  it('takes the type arguments of a function and its promise', function useSubject() {
    const [run] = useMutation<[number, string], Promise<Task>>(rename, {
      onSuccess: (task) => expectTypeOf(task).toEqualTypeOf<Task>(),
    });
    expectTypeOf(run).returns.toEqualTypeOf<Promise<Task>>();
  });
});

describe('a generic wrapper', () => {
  it('passes options on, and adds to them', function useSubject() {
    function useSave<Args extends unknown[], Value>(
      fn: (...args: Args) => Promise<Value>,
      options: MutationOptions<Args, Value>,
    ): [(...args: Args) => Promise<Value>, MutationState<Value>] {
      useMutation(fn, options);
      useMutation(mutation('save', fn, options), { invalidates: ['tasks'] });
      return useMutation(fn, {
        ...options,
        onSuccess: (value, ...args) => options.onSuccess?.(value, ...args),
        onSettled: (...args) => options.onSettled?.(...args),
      });
    }
    expectTypeOf(useSave(rename, {})[1].value).toEqualTypeOf<Task | undefined>();
  });

  it('takes one argument of any type', function useSubject() {
    function useSave<Input, Value>(
      fn: (input: Input) => Promise<Value>,
      onSaved: (value: Value, input: Input) => void,
    ) {
      return useMutation(fn, { onSuccess: onSaved });
    }
    expectTypeOf(useSave(fetchTask, () => {})[0]).returns.toEqualTypeOf<Promise<Task>>();
  });
});

describe('a named mutation', () => {
  const renameTask = mutation('rename', rename, {
    onSuccess: (task) => expectTypeOf(task).toEqualTypeOf<Task>(),
    optimistic: (_draft, id) => expectTypeOf(id).toBeNumber(),
  });

  it('types its calls, its hook and its pending runs', function useSubject() {
    expectTypeOf(renameTask(1, '')).toEqualTypeOf<Promise<Task>>();
    expectTypeOf(mutation('sync', () => 1)()).toEqualTypeOf<Promise<number>>();
    expectTypeOf(useMutation(renameTask)[0]).parameters.toEqualTypeOf<[number, string]>();
    expectTypeOf(usePendingMutations(renameTask)[0]!.args[1]).toBeString();
    expectTypeOf(usePendingMutations()[0]!.args).toEqualTypeOf<readonly unknown[]>();
    // @ts-expect-error -- a plain function has no name
    usePendingMutations(rename);
  });
});
