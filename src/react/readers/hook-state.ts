import type { Reader } from './reader';

/** What one call of a hook keeps from render to render. */
export interface HookState {
  /** The reader of the render that React last committed. */
  onScreen: Reader | undefined;
  /** The reader of a later render, which React may yet commit or discard. */
  pending: Reader | undefined;
  /** The private form's `invalidate`, made when first needed. */
  invalidate?: Reader['invalidate'];
}

/** The hook's React state. A private function runs again in a new generation, whatever its deps. */
export interface Generation {
  state: HookState;
}

/** Begins a new generation, and so re-renders the component. */
export type SetGeneration = (generation: Generation) => void;

/** Makes the state of a hook call that is rendering for the first time. */
export function createGeneration(): Generation {
  return { state: { onScreen: undefined, pending: undefined } };
}
