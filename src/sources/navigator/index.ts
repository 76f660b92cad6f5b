import { engineOf, type Navigator } from '../../core/navigator.ts'
import { startAgent, type InspectOptions } from '../../agent/agent.ts'
import { navigatorSource } from './navigator-source.ts'
import { pageTransports } from '../../bridge/transport.ts'
import { undoAll } from '../../core/patch.ts'
import { pageCauses } from '../causes/page-causes.ts'
import { claimForApp } from '../shared/claim.ts'

export type { InspectOptions }

const inspected = new WeakMap<Navigator, () => void>()

/**
 * Makes a navigator available to the DevTools panel, the CLI and the test helpers, and records it from now on. Returns
 * a function that stops the inspection. A second call for the same navigator, as after a hot update, changes nothing.
 */
export function inspect(navigator: Navigator, options?: InspectOptions): () => void {
  if (!navigator?.state || !engineOf(navigator))
    throw new TypeError('inspect() takes the navigator that createNavigator() returned.')
  let stop = inspected.get(navigator)
  if (!stop) {
    claimForApp()
    const stopAgent = undoAll(pageCauses().use(), startAgent(navigatorSource(navigator), pageTransports(), options))
    stop = () => {
      if (inspected.get(navigator) === stop) inspected.delete(navigator)
      stopAgent()
    }
    inspected.set(navigator, stop)
  }
  return stop
}
