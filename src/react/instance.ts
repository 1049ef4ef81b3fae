import type { Reader } from './reader';

/** What one hook call keeps from render to render. */
export interface Instance {
  /** The reader on screen. */
  committed: Reader | undefined;
  /** The reader of a later render, which React may yet commit or discard. */
  attempted: Reader | undefined;
  /** The private form's `invalidate`, made when first needed. */
  invalidate?: Reader['invalidate'];
}

/** The hook's React state. A private function runs again under a new ticket, whatever its deps. */
export interface Ticket {
  instance: Instance;
}

/** Replaces a component's ticket, and so re-renders it. */
export type SetTicket = (ticket: Ticket) => void;

/** Makes the state of a hook call that is rendering for the first time. */
export function createTicket(): Ticket {
  return { instance: { committed: undefined, attempted: undefined } };
}
