export type { HistoryOptions } from './address-bar.ts'
export { syncHistory } from './sync-history.ts'
