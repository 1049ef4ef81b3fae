export { outbox } from './outbox';
export type { Outbox, OutboxOptions, Verdict } from './types';
