import { join } from 'node:path'
import { runnerImport } from 'vite'
import { root } from '../scripts/run.js'

/** Imports a TypeScript file of the checkout, which Node 20 cannot do by itself. */
export const loadSource = async (file) => (await runnerImport(join(root, file))).module
