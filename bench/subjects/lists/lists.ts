export interface Task {
  id: number;
  title: string;
  votes: number;
}

/** One library with a new, empty store of task lists. */
export interface Lists {
  load(list: number, tasks: Task[]): Promise<unknown>;
  get(list: number): Task[] | undefined;
  /** Changes a task in every list that holds it. */
  patch(id: number, votes: number): void;
  dispose(): void;
}
