import { useDeferredValue, useState, type ReactElement } from 'react';
import { CacheBoundary } from 'react-keyed-cache';
import { Failure } from '../ui/Failure';
import { Skeleton } from '../ui/Skeleton';
import { AddTaskForm } from './AddTaskForm';
import { Filters, type Query } from './Filters';
import { TaskList } from './TaskList';
import './TasksPane.css';

interface TasksPaneProps {
  openId: string | undefined;
  onOpen: (id: string) => void;
}

/** The list of tasks, with the controls that filter it and add to it. */
export function TasksPane({ openId, onOpen }: TasksPaneProps): ReactElement {
  const [query, setQuery] = useState<Query>({ status: 'all', search: '' });
  // While the list for a new query is suspended, React keeps the last one on screen.
  const shownQuery = useDeferredValue(query);

  function revealNewTask(): void {
    setQuery({ status: query.status === 'done' ? 'all' : query.status, search: '' });
  }

  return (
    <section className="card tasks" aria-label="Tasks">
      <Filters query={query} onChange={setQuery} />
      <AddTaskForm onAdd={revealNewTask} />
      <div className="results" aria-busy={query !== shownQuery}>
        <CacheBoundary
          fallback={<Skeleton label="tasks" rows={10} />}
          errorFallback={Failure}
          resetKeys={[shownQuery]}
        >
          <TaskList query={shownQuery} openId={openId} onOpen={onOpen} />
        </CacheBoundary>
      </div>
    </section>
  );
}
