export type { HistoryOptions } from './page/address-bar.ts'
export { browserEffects } from './page/browser-effects.ts'
export { syncHistory } from './sync-history.ts'
