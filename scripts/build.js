import { buildDist } from './build-steps.js'
import { main } from './run.js'

await main(buildDist)
