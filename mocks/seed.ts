import type { Activity, Priority, Session, Task } from './types';

/** All that the backend remembers. Tasks and activity are newest first. */
export interface Database {
  session: Session;
  tasks: Task[];
  activity: Activity[];
  /** The answer to each write that has been applied, by its `Idempotency-Key`. */
  answers: { key: string; task: Task }[];
}

/** The board's only account. */
export const USER = 'user 1';

const HOUR = 3_600_000;

const samples: [title: string, priority: Priority, isDone: boolean, notes: string][] = [
  ['Choose a name for the app', 'medium', true, 'Short, easy to spell, and free as a domain.'],
  ['Set up the build pipeline', 'high', true, 'Lint, test, bundle and deploy on every push.'],
  ['Design the empty states', 'low', true, 'Each one says what goes here and how to add it.'],
  [
    'Translate the welcome email',
    'low',
    false,
    'French and Japanese first. Mind the subject line.',
  ],
  ['Rehearse restoring a backup', 'high', false, "Time it with last night's copy, on staging."],
  ['Add a dark theme', 'medium', true, 'Follow the system setting, charts included.'],
  ['Compress the landing page images', 'low', false, 'The first screen should fit in 200 kB.'],
  ['Test checkout with a screen reader', 'medium', false, 'Card errors must be read out at once.'],
  ['Write the release notes', 'medium', false, 'Lead with offline mode, then list the fixes.'],
  [
    'Fix the double charge on retry',
    'high',
    false,
    'A slow answer makes the payment form send twice. Give each attempt an idempotency key, and refund the three test orders.',
  ],
];

/** Makes the data that a new board starts with: ten tasks, four of them done. */
export function seedDatabase(): Database {
  const now = Date.now();
  const tasks = samples.map(([title, priority, isDone, notes], index): Task => {
    const createdAt = now - (samples.length - index) * 5 * HOUR;
    return { id: String(index + 1), title, priority, isDone, notes, createdAt };
  });
  const activity = tasks
    .flatMap(({ title, isDone, createdAt }): Omit<Activity, 'id'>[] => [
      { action: 'added', title, at: createdAt },
      ...(isDone ? [{ action: 'completed' as const, title, at: createdAt + 18 * HOUR }] : []),
    ])
    .sort((first, second) => first.at - second.at)
    .map((item, index) => ({ id: index + 1, ...item }));
  return {
    session: { user: USER },
    tasks: tasks.reverse(),
    activity: activity.reverse(),
    answers: [],
  };
}
