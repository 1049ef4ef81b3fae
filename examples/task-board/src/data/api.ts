import type { ActivityPage, Build, ListedTask, Session, Status, Task, TaskChanges } from './types';

async function request<Result>(path: string, init: RequestInit): Promise<Result> {
  const response = await fetch(`/api/${path}`, init).catch((cause: unknown) => {
    throw init.signal?.aborted ? cause : new Error('The server cannot be reached.', { cause });
  });
  const body = await response.json().catch(() => undefined);
  if (response.ok && body !== undefined) return body;
  throw new Error(body?.message ?? `The server's answer (${response.status}) was not readable.`);
}

function write<Result>(method: string, path: string, body?: object): Promise<Result> {
  const headers = { 'Content-Type': 'application/json' };
  return request(path, { method, headers, body: JSON.stringify(body) });
}

/** Plain HTTP calls that reject on failure. Nothing here knows about the cache. */
export const api = {
  session: (signal: AbortSignal): Promise<Session> => request('session', { signal }),
  tasks: (status: Status, search: string, signal: AbortSignal): Promise<ListedTask[]> =>
    request(`tasks?${new URLSearchParams({ status, search })}`, { signal }),
  task: (id: number, signal: AbortSignal): Promise<Task> => request(`tasks/${id}`, { signal }),
  activity: (cursor: number | null, signal: AbortSignal): Promise<ActivityPage> =>
    request(cursor === null ? 'activity' : `activity?cursor=${cursor}`, { signal }),
  build: (signal: AbortSignal): Promise<Build> => request('build', { signal }),

  signIn: (): Promise<Session> => write('POST', 'session'),
  signOut: (): Promise<Session> => write('DELETE', 'session'),
  addTask: (title: string): Promise<Task> => write('POST', 'tasks', { title }),
  changeTask: (id: number, changes: TaskChanges): Promise<Task> =>
    write('PATCH', `tasks/${id}`, changes),
};
