import { useMutation } from 'react-keyed-cache';
import { useNotify } from '../ui/Notices';
import { api } from './api';
import { ACTIVITY_KEY, getTasks } from './reads';
import type { ListedTask, Task } from './types';

// The server picks the real id. Until it has, a negative one tells the new rows apart.
let placeholderId = 0;

/** Returns a function that adds a task. It shows at once, and leaves again if the server refuses. */
export function useAddTask(): (title: string) => Promise<Task> {
  const notify = useNotify();
  const [addTask] = useMutation(api.addTask, {
    queue: 'tasks',
    optimistic: (draft, title) => {
      const id = --placeholderId;
      const task: ListedTask = { id, title, priority: 'medium', isDone: false, isSaving: true };
      draft.update(getTasks.key('all', ''), (tasks) => [task, ...tasks]);
      draft.update(getTasks.key('open', ''), (tasks) => [task, ...tasks]);
    },
    invalidates: [getTasks.key(), ACTIVITY_KEY],
    onError: (error, title) => notify({ title: `“${title}” was not added`, error }),
  });

  return (title) => {
    notify(undefined);
    return addTask(title);
  };
}
