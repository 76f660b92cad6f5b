import { buildDist } from '../../../scripts/build-steps.js'

/**
 * A test file that is run by itself may find `dist` missing or out of date. It is built here, before any test starts,
 * since Vite refuses a second build of a project while one is running.
 */
export function setup({ name }) {
  if (name || process.env.NAVSCOPE_IS_BUILT) return
  buildDist()
}
