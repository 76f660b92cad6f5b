import * as clean from './look-alikes.tsx'
import * as models from './leaking-models.tsx'
import * as views from './leaking-views.tsx'

// Screens of which something is held once they have finished, and their look-alikes.

export const cases = { ...views.leakingViews, ...models.leakingModels, ...clean.cleanCases }

// A real app reads its caches. Without a reader, a minifier would remove them and their leaks.
addEventListener('pagehide', () => console.debug({ ...views, ...models, ...clean }))
