export type * from '../../../../mocks/types';
