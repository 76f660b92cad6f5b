import { join } from 'node:path'
import { buildExtension, buildLibrary } from './build-steps.js'
import { main, root } from './run.js'

await main(() => {
  buildLibrary(join(root, 'dist'))
  buildExtension(join(root, 'dist'))
})
