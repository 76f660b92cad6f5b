export type { HistoryOptions } from './address-bar.ts'
export { browserEffects } from './browser-effects.ts'
export { syncHistory } from './sync-history.ts'
