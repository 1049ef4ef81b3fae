import type { ActivityPage, Build, Session, Status, Task, TaskChanges, TaskSummary } from './types';

async function request<Result>(path: string, init: RequestInit): Promise<Result> {
  const response = await fetch(`/api/${path}`, init).catch((cause: unknown) => {
    throw init.signal?.aborted ? cause : new Error('The server cannot be reached.', { cause });
  });
  const body = await response.json().catch(() => undefined);
  if (response.ok && body !== undefined) return body;
  throw new Error(body?.message ?? `The server's answer (${response.status}) was not readable.`);
}

/** The server applies a write once for each `key`, so sending it again is safe. */
function write<Result>(method: string, path: string, body?: object, key?: string): Promise<Result> {
  const headers = { 'Content-Type': 'application/json', ...(key && { 'Idempotency-Key': key }) };
  return request(path, { method, headers, body: JSON.stringify(body) });
}

/** Reads server-sent events. Any error ends the stream, and reconnecting is left to its reader. */
function events<Data>(path: string): ReadableStream<Data> {
  const source = new EventSource(`/api/${path}`);
  return new ReadableStream({
    start(controller) {
      source.onmessage = ({ data }) => controller.enqueue(JSON.parse(data));
      source.onerror = () => {
        source.close();
        controller.error(new Error('There is no connection to the server.'));
      };
    },
    cancel: () => source.close(),
  });
}

/** Plain HTTP calls that reject on failure. Nothing here knows about the cache. */
export const api = {
  session: (signal: AbortSignal): Promise<Session> => request('session', { signal }),
  tasks: (status: Status, search: string, signal: AbortSignal): Promise<TaskSummary[]> =>
    request(`tasks?${new URLSearchParams({ status, search })}`, { signal }),
  task: (id: string, signal: AbortSignal): Promise<Task> => request(`tasks/${id}`, { signal }),
  activity: (cursor: number | null, signal: AbortSignal): Promise<ActivityPage> =>
    request(cursor === null ? 'activity' : `activity?cursor=${cursor}`, { signal }),
  buildEvents: (): ReadableStream<Build> => events('build'),

  signIn: (): Promise<Session> => write('POST', 'session'),
  signOut: (): Promise<Session> => write('DELETE', 'session'),
  addTask: (task: Task, key: string): Promise<Task> => write('POST', 'tasks', task, key),
  changeTask: (id: string, changes: TaskChanges, key: string): Promise<Task> =>
    write('PATCH', `tasks/${id}`, changes, key),
};
