export { indexedDbStorage } from './indexed-db';
export { persist } from './persist';
export type { Persistence, PersistOptions, PersistStorage } from './types';
export { webStorage } from './web-storage';
