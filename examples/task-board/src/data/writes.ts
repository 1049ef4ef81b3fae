import { mutation, mutationContext } from 'react-keyed-cache';
import { api } from './api';
import { getActivity, getTask, getTasks, TaskEntity } from './reads';
import type { Task, TaskChanges, TaskSummary } from './types';

// One queue for both: a task must be added before it is changed, and two clicks on a checkbox must
// reach the server in the order they were made.
const queue = 'tasks';

/** Makes a task. Its id comes from the client, so it can be changed before the server has heard of it. */
export function createTask(title: string): Task {
  const id = crypto.randomUUID();
  return { id, title, priority: 'medium', isDone: false, notes: '', createdAt: Date.now() };
}

/** Adds a task. An entity cannot know which lists a new record belongs in, so this names them. */
export const addTask = mutation(
  'addTask',
  (task: Task) => api.addTask(task, mutationContext().id),
  {
    queue,
    optimistic: (draft, task) => {
      // If only the answer was lost, a reloaded list has the task while this is still queued.
      const prepend = (tasks: TaskSummary[]): TaskSummary[] =>
        tasks.some(({ id }) => id === task.id) ? tasks : [task, ...tasks];
      draft.update(getTasks.key('all', ''), prepend);
      draft.update(getTasks.key('open', ''), prepend);
      draft.set(getTask.key(task.id), (loaded) => loaded ?? task);
    },
    invalidates: [getTasks.key(), getActivity.key()],
  },
);

/** Changes a task everywhere it appears. It takes the whole task so that a failure can name it. */
export const changeTask = mutation(
  'changeTask',
  ({ id }: TaskSummary, changes: TaskChanges) => api.changeTask(id, changes, mutationContext().id),
  {
    queue,
    optimistic: (draft, { id }, changes) => draft.patch(TaskEntity, id, changes),
    // Only lists that the task may have joined or left: by its status, or by a search for its title.
    invalidates: (_saved, _task, { title }) =>
      title === undefined
        ? [getTasks.key('open'), getTasks.key('done'), getActivity.key()]
        : [getTasks.key(), getActivity.key()],
  },
);
