export { indexedDbStorage } from '../storage/indexed-db';
export type { PersistStorage } from '../storage/types';
export { webStorage } from '../storage/web-storage';
export { persist } from './persist';
export type { Persistence, PersistOptions } from './types';
