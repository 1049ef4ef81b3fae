import type { ReactElement } from 'react';
import { useCache } from 'react-keyed-cache';
import { getTasks } from '../data/reads';
import type { Query } from './Filters';
import { moveBetweenRows } from './focus';
import { TaskRow } from './TaskRow';

interface TaskListProps {
  query: Query;
  openId: string | undefined;
  onOpen: (id: string) => void;
}

/** The tasks that match a query. The boundary around it deals with loading and failure. */
export function TaskList({ query, openId, onOpen }: TaskListProps): ReactElement {
  const [tasks] = useCache(getTasks, [query.status, query.search]);

  if (tasks.length === 0) {
    return <p className="empty">No tasks {query.search ? `match “${query.search}”` : 'here'}.</p>;
  }
  return (
    <ul onKeyDown={moveBetweenRows}>
      {tasks.map((task) => (
        <TaskRow key={task.id} task={task} isOpen={task.id === openId} onOpen={onOpen} />
      ))}
    </ul>
  );
}
