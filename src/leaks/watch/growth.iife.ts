// Bundled as one script, which is put into a page once the app has warmed up.
import { GrowthWatch } from './growth-watch.ts'
import { GROWTH_WATCH } from './markers.ts'

Object.defineProperty(globalThis, Symbol.for(GROWTH_WATCH), { value: new GrowthWatch(), configurable: true })
