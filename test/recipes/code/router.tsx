import { cached, useCache } from 'react-keyed-cache';
import { Link, Outlet, useLocation, useNavigate, useParams, type RouteObject } from 'react-router';

export const getTask = cached('task', async (id: string): Promise<{ title: string }> => {
  const response = await fetch(`/api/tasks/${id}`);
  if (!response.ok) throw new Error(`Task ${id}: status ${response.status}`);
  return response.json();
});

function TaskLink({ id }: { id: string }) {
  const prefetch = () => void getTask.prefetch(id);
  return (
    <Link to={`/tasks/${id}`} onMouseEnter={prefetch} onFocus={prefetch}>
      Task {id}
    </Link>
  );
}

function Layout() {
  return (
    <>
      <TaskLink id="1" />
      <TaskLink id="2" />
      <Outlet />
    </>
  );
}

function TaskPage() {
  const [task] = useCache(getTask, [useParams().id!]);
  return <h1>{task.title}</h1>;
}

function TaskError() {
  const navigate = useNavigate();
  const { search } = useLocation();
  // Navigating to the same URL runs the loader again and resets the boundary.
  return <button onClick={() => navigate({ search }, { replace: true })}>Try again</button>;
}

const taskRoute: RouteObject = {
  path: 'tasks/:id',
  loader: async ({ params }) => void (await getTask(params.id!)),
  Component: TaskPage,
  ErrorBoundary: TaskError,
};

// Give these to createBrowserRouter.
export const routes: RouteObject[] = [{ path: '/', Component: Layout, children: [taskRoute] }];
