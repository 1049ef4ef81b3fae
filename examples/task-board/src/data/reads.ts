import { cached, loadContext, type EntryOptions } from 'react-keyed-cache';
import { api } from './api';
import type { Status } from './types';

/** Fresh for 30 seconds, and then reloaded when the user comes back to it rather than polled. */
export const refreshOnReturn: EntryOptions = {
  ttl: 30_000,
  reloadOn: ['mount', 'focus', 'reconnect'],
};

/** How long the build status is fresh, in milliseconds. */
export const BUILD_TTL = 5000;

/** The key of the paged activity feed. */
export const ACTIVITY_KEY = 'activity';

/** Who is signed in. */
export const getSession = cached(
  'session',
  () => api.session(loadContext().signal),
  refreshOnReturn,
);

/** One list for each status and search, under `['tasks', status, search]`. */
export const getTasks = cached(
  'tasks',
  (status: Status, search: string) => api.tasks(status, search, loadContext().signal),
  refreshOnReturn,
);

/** A task with its notes, under `['task', id]`. */
export const getTask = cached(
  'task',
  (id: number) => api.task(id, loadContext().signal),
  refreshOnReturn,
);

/** The build status. While it is on screen, it reloads each time its `ttl` runs out. */
export const getBuild = cached('build', () => api.build(loadContext().signal), {
  ttl: BUILD_TTL,
  keepOnError: true,
});
