import { useMutation } from 'react-keyed-cache';
import { useNotify } from '../ui/Notices';
import { api } from './api';
import { ACTIVITY_KEY, getTask, getTasks } from './reads';
import type { ListedTask, Task, TaskChanges, TaskSummary } from './types';

/** Returns a function that changes a task on screen at once, and back if the server refuses. */
export function useChangeTask({ id, title }: TaskSummary): (changes: TaskChanges) => Promise<Task> {
  const notify = useNotify();
  const [changeTask] = useMutation((changes: TaskChanges) => api.changeTask(id, changes), {
    // Two quick clicks on a checkbox have to reach the server in the order they were made.
    queue: 'tasks',
    optimistic: (draft, changes) => {
      draft.update(getTask.key(id), (task) => ({ ...task, ...changes }));
      // A prefix: this reaches the list of every status and search.
      draft.update(getTasks.key(), (tasks: ListedTask[]) =>
        tasks.map((task) => (task.id === id ? { ...task, ...changes, isSaving: true } : task)),
      );
    },
    invalidates: [getTask.key(id), getTasks.key(), ACTIVITY_KEY],
    onError: (error) =>
      notify({ title: `Your change to “${title}” was undone`, error, taskId: id }),
  });

  return (changes) => {
    notify(undefined);
    return changeTask(changes);
  };
}
