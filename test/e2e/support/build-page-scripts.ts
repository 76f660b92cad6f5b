import { join } from 'node:path'
import { buildPageScripts } from '../../../scripts/build-steps.js'
import { root } from '../../../scripts/run.js'

/** The source reads them from `dist`, which a test file that is run by itself may find missing or out of date. */
export function setup({ name }) {
  if (!name && !process.env.NAVSCOPE_IS_BUILT) buildPageScripts(join(root, 'dist'))
}
