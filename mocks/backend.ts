import type { HttpHandler } from 'msw';
import { activityHandler } from './activity';
import { buildHandler } from './build';
import { memoryCell, type Cell, type CellFactory } from './cell';
import { networkHandler } from './network';
import { seedDatabase } from './seed';
import { sessionHandlers } from './session';
import { taskHandlers } from './tasks';
import type { Conditions } from './types';

/** The task board's API under `/api/`, with the means to slow it down and break it. */
export interface Backend {
  /** For msw's `setupServer` or `setupWorker`. */
  handlers: HttpHandler[];
  conditions: Cell<Conditions>;
  /** How many requests have arrived, answered or not. */
  requestCount: Cell<number>;
  /** Changes some conditions and keeps the others. */
  configure: (changes: Partial<Conditions>) => void;
  /** Puts the sample data back. */
  resetData: () => void;
}

/** The options of `createBackend`. */
export interface BackendOptions {
  /** Milliseconds before each answer, to begin with. Default: 0. */
  latency?: number;
  /** Holds the data and the conditions. Default: memory. */
  createCell?: CellFactory;
}

/** Makes a healthy backend that holds the sample data. */
export function createBackend({
  latency = 0,
  createCell = (_name, initial) => memoryCell(initial),
}: BackendOptions = {}): Backend {
  const database = createCell('data', seedDatabase());
  const conditions = createCell<Conditions>('conditions', {
    latency,
    failure: 'none',
    isPaused: false,
  });
  const requestCount = memoryCell(0);

  return {
    // A request passes down this list until a handler answers it.
    handlers: [
      networkHandler(conditions, requestCount),
      ...sessionHandlers(database),
      ...taskHandlers(database, conditions),
      activityHandler(database),
      buildHandler(conditions),
    ],
    conditions,
    requestCount,
    configure: (changes) => conditions.set({ ...conditions.get(), ...changes }),
    resetData: () => database.set(seedDatabase()),
  };
}
