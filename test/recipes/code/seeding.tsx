import { cache, cached, loadContext, useCache } from 'react-keyed-cache';

interface Task {
  id: number;
  title: string;
}

async function getJson<Body>(path: string): Promise<Body> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path}: status ${response.status}`);
  return response.json();
}

export const getTask = cached('task', (id: number) => getJson<Task>(`/api/tasks/${id}`));

export const getTaskIds = cached('taskIds', async () => {
  const { signal } = loadContext();
  const startedAt = Date.now();
  const tasks = await getJson<Task[]>('/api/tasks');
  // After a logout, or once a newer load has begun, this answer must write nothing.
  signal.throwIfAborted();
  for (const task of tasks) {
    const key = getTask.key(task.id);
    const [held] = cache.entries({ key, exact: true });
    const isAhead =
      held && (held.updatedAt >= startedAt || held.isOptimistic || held.isInvalidated);
    if (!isAhead) cache.set(key, task);
  }
  return tasks.map((task) => task.id);
});

function TaskRow({ id }: { id: number }) {
  const [task] = useCache(getTask, [id]);
  return <li>{task.title}</li>;
}

export function TaskList() {
  const [ids] = useCache(getTaskIds);
  return ids.map((id) => <TaskRow key={id} id={id} />);
}
