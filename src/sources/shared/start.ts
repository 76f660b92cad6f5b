import { startAgent, type InspectOptions } from '../../agent/agent.ts'
import { safely } from '../../agent/page/safely.ts'
import { wholePage } from '../../agent/whole-page.ts'
import { refuse } from '../../agent/inspection/serve.ts'
import type { Source } from '../../agent/source.ts'
import { pageTransports } from '../../bridge/transport.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { isPlainObject } from '../../core/values/values.ts'
import { pageCauses } from '../causes/page-causes.ts'
import type { Samples } from './catalog.ts'
import { claimForApp } from './claim.ts'

/** The second argument of `inspectRouter`. */
export interface InspectRouterOptions extends InspectOptions {
  /** Params for `navscope leaks` and `navscope explore` to visit routes with, by route name. */
  readonly samples?: Samples
}

/** Makes a source available to the panel and the CLI. Returns a function that stops serving the source. */
export type Serve = (source: Source) => () => void

const [FIRST_LOOK, LONGEST_LOOK] = [10, 250]
const PATIENCE = 10_000

// Save the real timers now, so that neither a replay nor a test's fake timers see this file's timeouts.
const { setTimeout, clearTimeout } = globalThis

const inspected = new WeakMap<object, () => void>()

/** Runs `work`. If it throws, the reason is shown in the console, the panel and the CLI. */
function attempt(work: () => () => void): { undo: () => void; hasStarted: boolean } {
  try {
    return { undo: work(), hasStarted: true }
  } catch (error) {
    const reason = `Navscope is not inspecting this app: ${messageOf(error)}`
    console.error(reason)
    return { undo: refuse(reason), hasStarted: false }
  }
}

/** Describes a wrong argument of `inspectRouter`, for use in an error message. */
export function describeGiven(given: unknown): string {
  if (typeof given !== 'object' || given === null) return given == null ? String(given) : `a ${typeof given}`
  const has = (...keys: string[]) => keys.every((key) => key in given)
  const belongsTo = (what: string, entry: string) => `${what}. Use ${entry} for that`
  if (has('routesById', 'history')) return belongsTo('a TanStack router', 'navscope/adapters/tanstack-router')
  if (has('getBlocker', 'routes')) return belongsTo("React Router's router", 'navscope/adapters/react-router')
  if (has('getRootState')) return belongsTo("React Navigation's ref", 'navscope/adapters/react-navigation')
  if (has('activePath', 'dispatch')) return belongsTo("Navscope's own navigator", 'inspect() from navscope/inspect')
  if (has('$$typeof')) return 'a React element'
  return has('then') ? 'a promise' : 'another kind of object'
}

function checkSamples(samples: unknown = {}): void {
  const isList = (list: unknown) => Array.isArray(list) && list.every(isPlainObject)
  if (!isPlainObject(samples) || !Object.values(samples).every(isList))
    throw new Error('`samples` must have a list of params for each route, as in { product: [{ id: "42" }] }.')
}

/** Runs `start` once for each router. If `start` throws, the error is reported and the app keeps running. */
export function inspectOnce(
  given: unknown,
  options: InspectRouterOptions | undefined,
  start: (serve: Serve) => () => void,
): () => void {
  const key = Object(given) as object
  const known = inspected.get(key)
  if (known) return known
  claimForApp()
  if (options?.recordEverything) safely(() => wholePage()?.record())
  const { undo, hasStarted } = attempt(() => {
    checkSamples(options?.samples)
    return start((source) => startAgent(source, pageTransports(), options ?? {}))
  })
  if (!hasStarted) return undo
  const stopWatching = pageCauses().use()
  const stop = () => {
    if (inspected.get(key) !== stop) return
    inspected.delete(key)
    undo()
    stopWatching()
  }
  inspected.set(key, stop)
  return stop
}

/**
 * Waits for a router that exists only after it has been rendered. Runs `start` when `find` returns a router, and again
 * whenever that router is replaced.
 */
export function whenRendered<Found extends object>(
  find: () => Found | undefined,
  start: (found: Found) => () => void,
  whatIsMissing: string,
): () => void {
  let current: WeakRef<Found> | undefined
  let stop = refuse(`The app has called inspectRouter(), which is waiting for ${whatIsMissing}.`)
  let timer: ReturnType<typeof setTimeout>
  let waited = 0

  function look(): void {
    const delay = current ? LONGEST_LOOK : Math.min(FIRST_LOOK + waited / 10, LONGEST_LOOK)
    timer = setTimeout(look, delay)
    const found = find()
    if (found && found !== current?.deref()) {
      stop()
      current = new WeakRef(found)
      stop = attempt(() => start(found)).undo
    }
    if (current || waited >= PATIENCE) return
    waited += delay
    if (waited >= PATIENCE) console.warn(`Navscope is still waiting, after ${PATIENCE / 1000} s, for ${whatIsMissing}.`)
  }

  // Search in a later task. If the caller is a render, all of its effects will have run by then.
  timer = setTimeout(look)
  return () => {
    clearTimeout(timer)
    stop()
  }
}
