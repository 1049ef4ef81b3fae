export { syncTabs, type SyncTabsOptions } from './sync-tabs';
