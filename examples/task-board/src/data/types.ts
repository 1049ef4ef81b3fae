import type { TaskSummary } from '../../../../mocks/types';

export type * from '../../../../mocks/types';

/** A row of a list. Only optimistic updates set `isSaving`, so it goes when they do. */
export interface ListedTask extends TaskSummary {
  isSaving?: boolean;
}
