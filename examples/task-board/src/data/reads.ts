import { cached, cachedPages, derived, entity, loadContext, streamed } from 'react-keyed-cache';
import { api } from './api';
import type { Status, Task } from './types';

/** A task, wherever it appears. A change to one shows in every list and detail that holds it. */
export const TaskEntity = entity<Task>('task');

/** Who is signed in. */
export const getSession = cached('session', () => api.session(loadContext().signal));

/** One list for each status and search, under `['tasks', status, search]`. */
export const getTasks = cached(
  'tasks',
  (status: Status, search: string) => api.tasks(status, search, loadContext().signal),
  { entities: (tasks) => [TaskEntity.in(tasks)] },
);

/** A task with its notes, under `['task', id]`. */
export const getTask = cached('task', (id: string) => api.task(id, loadContext().signal), {
  entities: (task) => [TaskEntity.in(task)],
});

/** How many tasks the server has as done. It follows the full list, so no write mentions it. */
export const getProgress = derived('progress', async (read) => {
  const tasks = await read(getTasks, ['all', '']);
  return { done: tasks.filter((task) => task.isDone).length, total: tasks.length };
});

/** What has happened on the board, newest page first. */
export const getActivity = cachedPages(
  'activity',
  ({ cursor, signal }) => api.activity(cursor, signal),
  { first: null as number | null, next: (page) => page.next },
);

/** The build in progress. The stream is open while it is on screen, and reconnects by itself. */
export const getBuild = streamed('build', api.buildEvents, { live: true });
