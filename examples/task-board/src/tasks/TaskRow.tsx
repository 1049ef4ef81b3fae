import type { ReactElement } from 'react';
import { getTask } from '../data/reads';
import type { ListedTask } from '../data/types';
import { useChangeTask } from '../data/useChangeTask';
import { useNotice } from '../ui/Notices';
import { PriorityTag } from './PriorityTag';
import './TaskRow.css';

interface TaskRowProps {
  task: ListedTask;
  isOpen: boolean;
  onOpen: (id: number) => void;
}

/** One task. Hover or focus prefetches its details, so they are there by the time it is opened. */
export function TaskRow({ task, isOpen, onOpen }: TaskRowProps): ReactElement {
  const changeTask = useChangeTask(task);
  const wasUndone = useNotice()?.taskId === task.id && !task.isSaving;
  const isOnServer = task.id > 0;

  function prefetch(): void {
    if (isOnServer) getTask.prefetch(task.id);
  }

  return (
    <li
      className="task"
      data-task={task.id}
      data-undone={wasUndone}
      aria-current={isOpen}
      onPointerEnter={prefetch}
    >
      <input
        type="checkbox"
        aria-label={`Done: ${task.title}`}
        checked={task.isDone}
        disabled={!isOnServer}
        onChange={(event) => changeTask({ isDone: event.target.checked })}
      />
      <button disabled={!isOnServer} onFocus={prefetch} onClick={() => onOpen(task.id)}>
        {task.title}
      </button>
      {task.isSaving && <small>Saving…</small>}
      {wasUndone && <small>Undone</small>}
      <PriorityTag priority={task.priority} />
    </li>
  );
}
