import type { PendingMutation } from '../../index';
import { clip } from './format';
import { preview } from './preview';

/** The forms of a pending mutation that the panel needs. */
export interface MutationText {
  readonly name: string;
  readonly args: string;
  /** Empty if no attempt has failed. */
  readonly error: string;
  /** All three in lower case. */
  readonly searchable: string;
}

// A store hands out the same item until its status changes, so each is written out once.
const texts = new WeakMap<PendingMutation, MutationText>();

/** Whether a mutation's last attempt failed. */
export function hasFailed({ status, error }: PendingMutation): boolean {
  return status === 'failed' || error !== undefined;
}

/** Returns the texts for a pending mutation. */
export function mutationTextOf(mutation: PendingMutation): MutationText {
  let text = texts.get(mutation);
  if (!text) {
    const name = clip(mutation.name ?? '(unnamed)', 200);
    const args = preview(mutation.args, 200, 4);
    const error = hasFailed(mutation) ? preview(mutation.error) : '';
    const searchable = `${name} ${args} ${error}`.toLowerCase();
    texts.set(mutation, (text = { name, args, error, searchable }));
  }
  return text;
}
