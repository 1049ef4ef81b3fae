import { useState, type ReactElement } from 'react';
import { useCache } from 'react-keyed-cache';
import { getTask } from '../data/reads';
import { changeTask } from '../data/writes';
import { timeAgo } from '../ui/format';
import { EditTaskForm } from './EditTaskForm';
import { PriorityTag } from './PriorityTag';

/** A task in full, to read or to edit. */
export function TaskDetail({ id }: { id: string }): ReactElement {
  const [task] = useCache(getTask, [id]);
  const [mode, setMode] = useState<'opened' | 'editing' | 'edited'>('opened');

  if (mode === 'editing') {
    return (
      <EditTaskForm
        task={task}
        onSave={(changes) => changeTask(task, changes)}
        onClose={() => setMode('edited')}
      />
    );
  }
  return (
    <article>
      <h3>{task.title}</h3>
      <p className="facts">
        <span className={task.isDone ? 'tag done' : 'tag open'}>
          {task.isDone ? 'Done' : 'Open'}
        </span>
        <PriorityTag priority={task.priority} />
        <small>Added {timeAgo(task.createdAt)}</small>
      </p>
      <p className="notes">{task.notes || 'No notes yet.'}</p>
      <footer>
        <button
          className="button primary"
          onClick={() => changeTask(task, { isDone: !task.isDone })}
        >
          {task.isDone ? 'Reopen' : 'Complete'}
        </button>
        <button className="button" autoFocus={mode === 'edited'} onClick={() => setMode('editing')}>
          Edit
        </button>
      </footer>
    </article>
  );
}
