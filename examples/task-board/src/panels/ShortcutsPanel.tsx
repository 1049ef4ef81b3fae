import type { ReactElement } from 'react';
import './ShortcutsPanel.css';

const shortcuts = {
  N: 'Add a task',
  '/': 'Search',
  '↑ ↓': 'Move through the list',
  Space: 'Tick the focused box',
  Enter: 'Open the focused task',
  Esc: 'Close it',
};

/** Holds the place of the detail pane while no task is open. */
export function ShortcutsPanel(): ReactElement {
  return (
    <section className="shortcuts" aria-label="Keyboard shortcuts">
      <strong>Pick a task to see its notes</strong>
      <p>Or make the backend unreachable, tick a box, and reload the page.</p>
      <dl>
        {Object.entries(shortcuts).map(([keys, action]) => (
          <div key={keys}>
            <dt>
              <kbd>{keys}</kbd>
            </dt>
            <dd>{action}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
