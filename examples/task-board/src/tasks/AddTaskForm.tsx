import { useRef, useState, type ReactElement, type SubmitEvent } from 'react';
import { addTask, createTask } from '../data/writes';
import { Icon } from '../ui/Icon';
import { useShortcut } from '../ui/useShortcut';

/** Adds a task, and is ready for the next without waiting for the server. */
export function AddTaskForm({ onAdd }: { onAdd: () => void }): ReactElement {
  const [text, setText] = useState('');
  const input = useRef<HTMLInputElement>(null);
  useShortcut('n', () => input.current?.focus());
  const title = text.trim();

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    setText('');
    onAdd();
    addTask(createTask(title));
  }

  return (
    <form className="add-task" onSubmit={submit}>
      <Icon name="added" />
      <input
        ref={input}
        type="text"
        aria-label="New task"
        placeholder="Add a task…"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <button className="button primary" disabled={!title}>
        Add
      </button>
    </form>
  );
}
