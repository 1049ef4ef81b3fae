import { http, HttpResponse, type HttpHandler, type PathParams } from 'msw';
import type { Cell } from './cell';
import { refuse } from './responses';
import type { Database } from './seed';
import type { Activity, Task, TaskChanges, TaskSummary } from './types';

const noSuchTask = (): Response => refuse(404, 'There is no such task.');
const noTitle = (): Response => refuse(422, 'A task needs a title.');

function actionOf({ isDone }: TaskChanges): Activity['action'] {
  if (isDone === undefined) return 'edited';
  return isDone ? 'completed' : 'reopened';
}

/** Lists, reads, adds and changes tasks. Each write is added to the activity. */
export function taskHandlers(database: Cell<Database>): HttpHandler[] {
  function find(params: PathParams): Task | undefined {
    return database.get().tasks.find((task) => task.id === Number(params.id));
  }

  function save(task: Task, action: Activity['action']): Response {
    const { session, tasks, activity } = database.get();
    const others = tasks.filter((other) => other.id !== task.id);
    const item = { id: activity.length + 1, action, title: task.title, at: Date.now() };
    database.set({
      session,
      tasks: [task, ...others].sort((first, second) => second.id - first.id),
      activity: [item, ...activity],
    });
    return HttpResponse.json(task, { status: action === 'added' ? 201 : 200 });
  }

  return [
    http.get('*/api/tasks', ({ request }) => {
      const query = new URL(request.url).searchParams;
      const status = query.get('status') ?? 'all';
      const search = (query.get('search') ?? '').toLowerCase();
      const summaries = database
        .get()
        .tasks.filter((task) => status === 'all' || task.isDone === (status === 'done'))
        .filter((task) => task.title.toLowerCase().includes(search))
        .map(({ id, title, priority, isDone }): TaskSummary => ({ id, title, priority, isDone }));
      return HttpResponse.json(summaries);
    }),

    http.get('*/api/tasks/:id', ({ params }) => {
      const task = find(params);
      return task ? HttpResponse.json(task) : noSuchTask();
    }),

    http.post<PathParams, TaskChanges>('*/api/tasks', async ({ request }) => {
      const { title } = await request.json();
      if (!title?.trim()) return noTitle();
      const id = database.get().tasks.length + 1;
      const createdAt = Date.now();
      return save({ id, title, priority: 'medium', isDone: false, notes: '', createdAt }, 'added');
    }),

    http.patch<PathParams, TaskChanges>('*/api/tasks/:id', async ({ params, request }) => {
      const changes = await request.json();
      const task = find(params);
      if (!task) return noSuchTask();
      if (changes.title?.trim() === '') return noTitle();
      return save({ ...task, ...changes }, actionOf(changes));
    }),
  ];
}
