import { useState, type KeyboardEvent, type ReactElement, type SubmitEvent } from 'react';
import type { Task, TaskChanges } from '../data/types';
import { Choice } from '../ui/Choice';
import { priorities } from './PriorityTag';

interface EditTaskFormProps {
  task: Task;
  onSave: (changes: TaskChanges) => void;
  onClose: () => void;
}

/** Edits a task's title, notes and priority. Enter saves and Escape cancels. */
export function EditTaskForm({ task, onSave, onClose }: EditTaskFormProps): ReactElement {
  const [title, setTitle] = useState(task.title);
  const [notes, setNotes] = useState(task.notes);
  const [priority, setPriority] = useState(task.priority);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onSave({ title: title.trim(), notes, priority });
    onClose();
  }

  function cancelOnEscape(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    // The pane would close as well.
    event.stopPropagation();
    onClose();
  }

  return (
    <form onSubmit={submit} onKeyDown={cancelOnEscape}>
      <input
        className="field"
        type="text"
        aria-label="Title"
        autoFocus
        value={title}
        onChange={(event) => setTitle(event.target.value)}
      />
      <textarea
        className="field"
        aria-label="Notes"
        placeholder="Notes"
        rows={4}
        value={notes}
        onChange={(event) => setNotes(event.target.value)}
      />
      <Choice label="Priority" options={priorities} value={priority} onChange={setPriority} />
      <footer>
        <button className="button primary" disabled={!title.trim()}>
          Save
        </button>
        <button className="button" type="button" onClick={onClose}>
          Cancel
        </button>
      </footer>
    </form>
  );
}
