import type { ReactElement } from 'react';
import { useUnsentChanges } from '../data/outbox';
import { getTask } from '../data/reads';
import type { TaskSummary } from '../data/types';
import { changeTask } from '../data/writes';
import { PriorityTag } from './PriorityTag';
import './TaskRow.css';

interface TaskRowProps {
  task: TaskSummary;
  isOpen: boolean;
  onOpen: (id: string) => void;
}

/** One task. Hover or focus prefetches its details, so they are there by the time it is opened. */
export function TaskRow({ task, isOpen, onOpen }: TaskRowProps): ReactElement {
  const unsent = useUnsentChanges().filter(({ args }) => args[0].id === task.id);
  const isRefused = unsent.some(({ status }) => status === 'failed');
  const isSending = unsent.some(({ status }) => status === 'sending');

  function prefetch(): void {
    const isOnServer = !unsent.some(({ name }) => name === 'addTask');
    if (isOnServer) getTask.prefetch(task.id);
  }

  return (
    <li
      className="task"
      data-task={task.id}
      data-refused={isRefused}
      aria-current={isOpen}
      onPointerEnter={prefetch}
    >
      <input
        type="checkbox"
        aria-label={`Done: ${task.title}`}
        checked={task.isDone}
        onChange={(event) => changeTask(task, { isDone: event.target.checked })}
      />
      <button onFocus={prefetch} onClick={() => onOpen(task.id)}>
        {task.title}
      </button>
      {unsent.length > 0 && (
        <small>{isRefused ? 'Not saved' : isSending ? 'Saving…' : 'Unsent'}</small>
      )}
      <PriorityTag priority={task.priority} />
    </li>
  );
}
