// Bundled as one script, which the CLI puts into each page before the page's own scripts.
import { PENDING_WORK } from './markers.ts'
import { watchPendingWork } from './pending-work.ts'

Object.defineProperty(globalThis, Symbol.for(PENDING_WORK), { value: watchPendingWork() })
