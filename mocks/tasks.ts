import { http, HttpResponse, type HttpHandler, type PathParams } from 'msw';
import type { Cell } from './cell';
import { refuse } from './responses';
import type { Database } from './seed';
import type { Activity, Conditions, Task, TaskChanges, TaskSummary } from './types';

const noSuchTask = (): Response => refuse(404, 'There is no such task.');
const noTitle = (): Response => refuse(422, 'A task needs a title.');

function actionOf({ isDone }: TaskChanges): Activity['action'] {
  if (isDone === undefined) return 'edited';
  return isDone ? 'completed' : 'reopened';
}

/** Lists, reads, adds and changes tasks. Each write is added to the activity. */
export function taskHandlers(
  database: Cell<Database>,
  conditions: Cell<Conditions>,
): HttpHandler[] {
  function find(id: unknown): Task | undefined {
    return database.get().tasks.find((task) => task.id === id);
  }

  /** Applies a write, unless its `Idempotency-Key` has been applied: a repeat gets the first answer. */
  function saveOnce(request: Request, task: Task, action: Activity['action']): Response {
    const { session, tasks, activity, answers } = database.get();
    const key = request.headers.get('Idempotency-Key');
    const earlier = answers.find((answer) => answer.key === key);
    if (!earlier) {
      const others = tasks.filter((other) => other.id !== task.id);
      const item = { id: activity.length + 1, action, title: task.title, at: Date.now() };
      // One transaction, so that the write is never there without its key.
      database.set({
        session,
        tasks: [task, ...others].sort((first, second) => second.createdAt - first.createdAt),
        activity: [item, ...activity],
        answers: key ? [...answers, { key, task }] : answers,
      });
    }
    if (conditions.get().failure === 'answers') return HttpResponse.error();
    return HttpResponse.json(earlier?.task ?? task, { status: action === 'added' ? 201 : 200 });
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
      const task = find(params.id);
      return task ? HttpResponse.json(task) : noSuchTask();
    }),

    http.post<PathParams, Task>('*/api/tasks', async ({ request }) => {
      const task = await request.json();
      if (!task.id) return refuse(422, 'A task needs an id.');
      if (!task.title?.trim()) return noTitle();
      return saveOnce(request, task, 'added');
    }),

    http.patch<PathParams, TaskChanges>('*/api/tasks/:id', async ({ params, request }) => {
      const changes = await request.json();
      const task = find(params.id);
      if (!task) return noSuchTask();
      if (changes.title?.trim() === '') return noTitle();
      return saveOnce(request, { ...task, ...changes }, actionOf(changes));
    }),
  ];
}
