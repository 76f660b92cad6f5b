import type { Protocol } from 'puppeteer-core'
import { isOwn, Leftovers, packageAt, type Allocation } from '../../leaks/explain/growth.ts'
import { setsExpiry } from '../../leaks/explain/libraries.ts'
import type { Origin as Traced } from '../../leaks/explain/scripts.ts'
import type { GrowthWatch } from '../../leaks/watch/growth-watch.ts'
import type { Frame, Tally } from '../../leaks/watch/ledger.ts'
import { GROWTH_WATCH, VISIT_MARK_BYTES } from '../../leaks/watch/markers.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'
import { pageScript, urlOfScript } from '../browser/page-scripts.ts'
import { collectInPage } from './collect-in-page.ts'
import { PageSources, type LoadedScripts } from './page-sources.ts'

const GROWTH_SCRIPT_URL = urlOfScript('growth')
const SAMPLING = { samplingInterval: 512, stackDepth: 48 }
const WATCH = `globalThis[Symbol.for('${GROWTH_WATCH}')]`
const objectGroup = 'navscope-growth'

type Profile = Protocol.HeapProfiler.SamplingHeapProfile

/** Each node, after its parent. */
function nodesOf(head: Profile['head']): Profile['head'][] {
  const nodes = [head]
  for (const { children } of nodes) nodes.push(...children)
  return nodes
}

/**
 * Samples are numbered in the order in which they were made, so those of `markVisit` say which visit each is of. A
 * frame's own `url` is empty for an evaluated script, as ours is and as webpack's are in development.
 */
function allocationsIn({ head, samples }: Profile, urlOf: (scriptId: number) => string | undefined): Allocation[] {
  const stacks = new Map<number, Frame[]>()
  const marking = new Set<number>()
  for (const { id, callFrame, children } of nodesOf(head)) {
    const { scriptId, lineNumber, columnNumber, functionName } = callFrame
    const [url, outer] = [urlOf(Number(scriptId)), stacks.get(id) ?? []]
    const stack: Frame[] = url ? [[url, lineNumber, columnNumber], ...outer] : outer
    for (const one of [id, ...children.map((child) => child.id)]) {
      stacks.set(one, stack)
      if (url === GROWTH_SCRIPT_URL && functionName === ('markVisit' satisfies keyof GrowthWatch)) marking.add(one)
    }
  }
  const byNode = new Map<number, Allocation>()
  let visit = -1
  for (const { nodeId, size } of samples.toSorted((a, b) => a.ordinal - b.ordinal)) {
    if (marking.has(nodeId) && size >= VISIT_MARK_BYTES) visit++
    if (!byNode.has(nodeId)) byNode.set(nodeId, { stack: stacks.get(nodeId) ?? [], byVisit: {} })
    const { byVisit } = byNode.get(nodeId)!
    byVisit[visit] = (byVisit[visit] ?? 0) + size
  }
  return [...byNode.values()]
}

/** Learns what each visit to a page leaves behind, with no heap snapshot. */
export class GrowthProbe {
  readonly sources: PageSources
  readonly #session: DevToolsSession

  constructor(session: DevToolsSession, scripts: LoadedScripts) {
    this.#session = session
    this.sources = new PageSources(session, scripts)
  }

  async start(): Promise<void> {
    const session = this.#session
    await this.#evaluate(pageScript('growth'))
    const { objectId } = await this.#evaluate('Object.prototype', false)
    const { objects } = await session.send('Runtime.queryObjects', { prototypeObjectId: objectId!, objectGroup })
    const functionDeclaration = `function () { ${WATCH}.${'start' satisfies keyof GrowthWatch}(this) }`
    await session.send('Runtime.callFunctionOn', { objectId: objects.objectId!, functionDeclaration })
    await session.send('Runtime.releaseObjectGroup', { objectGroup })
    await session.send('HeapProfiler.startSampling', SAMPLING)
  }

  async stop(): Promise<void> {
    await this.#session.send('HeapProfiler.stopSampling')
    await this.#call('stop')
  }

  /** Gives the number of the visit. */
  async beginVisit(): Promise<number> {
    return (await this.#call('markVisit')).value as number
  }

  /** From now on it notes what is added to the collections that have grown since the start. */
  async hookCollections(): Promise<void> {
    await this.#call('hookCollections')
  }

  async leftovers(): Promise<Leftovers> {
    await collectInPage(this.#session)
    const tallies = (await this.#call('tally')).value as Tally[]
    const { profile } = await this.#session.send('HeapProfiler.getSamplingProfile')
    await this.sources.load([
      ...tallies.flatMap(({ stack }) => stack.map(([url]) => url)),
      ...nodesOf(profile.head).flatMap(({ callFrame }) => Number(callFrame.scriptId) || []),
    ])
    const allocations = allocationsIn(profile, (scriptId) => this.sources.urlOf(scriptId))
    return new Leftovers(tallies, allocations, this.sources.trace, GROWTH_SCRIPT_URL)
  }

  /** Has the known caches drop now what they took in from this visit on, and would drop later. */
  async expireCaches(visit: number): Promise<void> {
    const { value } = await this.#evaluate(`${WATCH}.timeouts.since(${visit})`)
    const waiting = value as ReturnType<GrowthWatch['timeouts']['since']>
    await this.sources.load(waiting.flatMap(({ stack }) => stack.map(([url]) => url)))
    const isExpiry = (frame: Frame) => setsExpiry(this.sources.trace(frame)?.location.url ?? '')
    const ids = waiting.flatMap(({ id, stack }) => (stack.some(isExpiry) ? id : []))
    await this.#evaluate(`${WATCH}.timeouts.fire([${ids.join()}])`)
  }

  /** The nearest own React component around one of this package's, of those that are mounted. */
  async userOf(library: string): Promise<Traced | undefined> {
    const session = this.#session
    const propertiesOf = (objectId = '') => session.send('Runtime.getProperties', { objectId, ownProperties: true })
    const { objectId } = await this.#call('components', false)
    const read = (field: string, returnByValue: boolean) =>
      session.send('Runtime.callFunctionOn', {
        objectId: objectId!,
        functionDeclaration: `function () { return this.${field} }`,
        returnByValue,
      })
    const around = (await read('around', true)).result.value as number[][]
    const { result } = await propertiesOf((await read('components', false)).result.objectId)
    const places = await Promise.all(
      result.slice(0, around.length).map(async ({ value }) => {
        const { internalProperties } = await propertiesOf(value?.objectId)
        const place = internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')
        return place?.value?.value as Protocol.Debugger.Location | undefined
      }),
    )
    await session.send('Runtime.releaseObjectGroup', { objectGroup })
    await this.sources.load(places.flatMap((place) => (place ? Number(place.scriptId) : [])))
    const traced = places.map(
      (place) =>
        place &&
        this.sources.trace([
          this.sources.urlOf(Number(place.scriptId)) ?? '',
          place.lineNumber,
          place.columnNumber ?? 0,
        ]),
    )
    const index = traced.findIndex((one) => one && packageAt(one)?.name === library)
    return around[index]?.map((outer) => traced[outer]).find((one) => one && isOwn(one))
  }

  #call(method: keyof GrowthWatch, returnByValue = true) {
    return this.#evaluate(`${WATCH}.${method}()`, returnByValue)
  }

  async #evaluate(expression: string, returnByValue = true): Promise<Protocol.Runtime.RemoteObject> {
    const { result, exceptionDetails } = await this.#session.send('Runtime.evaluate', {
      expression,
      returnByValue,
      objectGroup,
    })
    if (exceptionDetails)
      throw new Error(exceptionDetails.exception?.description?.split('\n')[0] ?? exceptionDetails.text)
    return result
  }
}
