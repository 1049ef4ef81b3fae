/** How urgent a task is. */
export type Priority = 'low' | 'medium' | 'high';

/** Which tasks a list holds. */
export type Status = 'all' | 'open' | 'done';

/** A task as lists hold it. */
export interface TaskSummary {
  /** Chosen by the client that adds the task. */
  id: string;
  title: string;
  priority: Priority;
  isDone: boolean;
}

/** A task in full. */
export interface Task extends TaskSummary {
  notes: string;
  /** Milliseconds since 1970. */
  createdAt: number;
}

/** The fields of a task that a client may change. */
export type TaskChanges = Partial<Pick<Task, 'title' | 'notes' | 'priority' | 'isDone'>>;

/** One thing that happened to a task. */
export interface Activity {
  id: number;
  action: 'added' | 'edited' | 'completed' | 'reopened';
  title: string;
  /** Milliseconds since 1970. */
  at: number;
}

/** A page of activity, newest first. */
export interface ActivityPage {
  items: Activity[];
  /** The cursor of the next older page, or `null` on the last. */
  next: number | null;
}

/** The build in progress. It moves on with the clock. */
export interface Build {
  number: number;
  stages: { name: string; state: 'passed' | 'running' | 'waiting'; percent: number }[];
}

/** Who is signed in, if anyone. */
export interface Session {
  user: string | null;
}

/** How the backend misbehaves. */
export interface Conditions {
  /** Milliseconds before each answer. */
  latency: number;
  /**
   * `'writes'` and `'all'` answer with status 503, and `'unreachable'` is a network error. With
   * `'answers'`, a write to a task is applied and then ends in a network error.
   */
  failure: 'none' | 'writes' | 'answers' | 'all' | 'unreachable';
  /** While true, requests arrive and wait. */
  isPaused: boolean;
}
