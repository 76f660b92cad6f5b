import { setTimeout as delay } from 'node:timers/promises'
import type { Protocol } from 'puppeteer-core'
import { setsExpiry } from '../../../leaks/libraries.ts'
import { LOOP_PATIENCE, SAMPLING_INTERVAL, STACK_DEPTH } from '../../../leaks/limits.ts'
import { Blame, packageAt, type Leftovers, type Remains } from '../../../leaks/origins/group-by-origin.ts'
import { isOwn, originOfComponent, type Origin } from '../../../leaks/origins/origin.ts'
import type { GrowthWatch } from '../../../leaks/watch/growth-watch.ts'
import type { Frame } from '../../../leaks/watch/ledger.ts'
import { GROWTH_WATCH } from '../../../leaks/watch/markers.ts'
import type { DevToolsSession } from '../../browser/devtools-session.ts'
import { pageScript, urlOfScript } from '../../browser/page-scripts.ts'
import { PageSources, type LoadedScripts } from '../../browser/page-sources.ts'
import { allocationsIn, nodesOf } from './heap-samples.ts'

const WATCH = `globalThis[Symbol.for('${GROWTH_WATCH}')]`
const objectGroup = 'navscope-growth'

const isShortTimeout = ({ mayPoll, isTimeout }: { mayPoll: boolean; isTimeout: boolean }) => mayPoll && isTimeout

type Method = {
  [Key in keyof GrowthWatch]: GrowthWatch[Key] extends (...args: never[]) => unknown ? Key : never
}[keyof GrowthWatch]

/** Measures what each repeat leaves behind in a page, without a heap snapshot. It drives the page's `GrowthWatch`. */
export class GrowthProbe {
  readonly sources: PageSources
  readonly #session: DevToolsSession
  readonly #blame: Blame
  /** For each tally of timers or listeners, the position at which its callback begins. */
  readonly #callbacks = new Map<number, Frame | undefined>()
  #started: Promise<unknown> | undefined

  constructor(session: DevToolsSession, scripts: LoadedScripts) {
    this.#session = session
    this.sources = new PageSources(session, scripts)
    this.#blame = new Blame(this.sources.trace, urlOfScript('growth'))
  }

  start(): Promise<unknown> {
    this.#started ??= this.#evaluate(`${pageScript('growth')}\n;${WATCH}.start()`).then(() =>
      this.#session.send('HeapProfiler.startSampling', {
        samplingInterval: SAMPLING_INTERVAL,
        stackDepth: STACK_DEPTH,
      }),
    )
    return this.#started
  }

  async stop(): Promise<void> {
    if (this.#started) await Promise.all([this.#session.send('HeapProfiler.stopSampling'), this.call('stop')])
  }

  /** Calls a method of the page's `GrowthWatch`. */
  async call<Name extends Method>(
    name: Name,
    ...args: Parameters<GrowthWatch[Name]>
  ): Promise<ReturnType<GrowthWatch[Name]>> {
    return (await this.#evaluate(`${WATCH}.${name}(...${JSON.stringify(args)})`)).value as ReturnType<GrowthWatch[Name]>
  }

  /** Makes the `GrowthWatch` record the size of each collection in the page. */
  async measureCollections(): Promise<void> {
    const session = this.#session
    const { objectId } = await this.#evaluate('Object.prototype', false)
    const { objects } = await session.send('Runtime.queryObjects', { prototypeObjectId: objectId!, objectGroup })
    const functionDeclaration = `function () { ${WATCH}.${'measureCollections' satisfies Method}(this) }`
    await session.send('Runtime.callFunctionOn', { objectId: objects.objectId!, functionDeclaration })
    await session.send('Runtime.releaseObjectGroup', { objectGroup })
  }

  /** The bytes of the page's array buffers. Unused buffers are included until the next garbage collection. */
  async bufferBytes(): Promise<number> {
    return (await this.#session.send('Runtime.getHeapUsage')).backingStorageSize
  }

  /** Call this after a garbage collection. */
  async leftovers(): Promise<Leftovers> {
    const { sources } = this
    const [tallies, { profile }] = await Promise.all([
      this.call('tally'),
      this.#session.send('HeapProfiler.getSamplingProfile'),
    ])
    await sources.load([
      ...tallies.flatMap(({ stack }) => stack.map(([url]) => url)),
      ...nodesOf(profile.head).flatMap(({ callFrame }) => Number(callFrame.scriptId) || []),
    ])
    const ids = tallies.flatMap(({ id, kind }) =>
      (kind === 'timer' || kind === 'listener') && !this.#callbacks.has(id) ? id : [],
    )
    const places =
      ids.length > 0 ? await this.#placesOf(`${WATCH}.${'callbacksOf' satisfies Method}([${ids.join()}])`) : []
    for (const [index, id] of ids.entries()) this.#callbacks.set(id, places[index])
    return this.#blame.sort(
      tallies,
      allocationsIn(profile, (scriptId) => sources.urlOf(scriptId)),
      this.#callbacks,
    )
  }

  /** The repeats that have set a timeout which is still waiting, and which `expireCaches` would fire. */
  async repeatsWithTimeouts(): Promise<Set<number>> {
    return new Set((await this.#timersSince(0)).filter(isShortTimeout).map(({ repeat }) => repeat))
  }

  /** Waits until it is known whether the timer loops from the last repeats have ended. */
  async outwaitLoops(): Promise<void> {
    for (let waits = 0; waits < 3 && (await this.call('hasLoopsInDoubt')); waits++) await delay(LOOP_PATIENCE / 2)
  }

  /** Fires the short timeouts and the expiry timers of known caches, so that anything temporary is removed now. */
  async expireCaches(): Promise<void> {
    const waiting = await this.#timersSince(0)
    await this.sources.load(waiting.flatMap(({ stack }) => stack.map(([url]) => url)))
    const isExpiry = (frame: Frame) => setsExpiry(this.sources.trace(frame)?.location.url ?? '')
    const ids = waiting.filter((timer) => isShortTimeout(timer) || timer.stack.some(isExpiry)).map(({ id }) => id)
    await this.#evaluate(`${WATCH}.timers.fire([${ids.join()}])`)
  }

  /** The ids of the waiting timers that were set since this repeat began, and that may belong to a poll. */
  async pollsSince(repeat: number): Promise<number[]> {
    return (await this.#timersSince(repeat)).flatMap(({ id, mayPoll }) => (mayPoll ? id : []))
  }

  /** Advances the page's clock and fires these timers. Without `ids`, it restores the real clock. */
  async skipTo(ids?: readonly number[]): Promise<void> {
    await this.#evaluate(`${WATCH}.timers.${ids ? `skipTo([${ids.join()}])` : 'restoreClock()'}`)
  }

  /**
   * Finds the mounted library component that left these remains, and returns its nearest ancestor in the app's own
   * code.
   */
  async userOf({ library, files = [] }: Remains): Promise<Origin | undefined> {
    const mounted = `${WATCH}.${'mountedComponents' satisfies Method}()`
    const { around, names } = (await this.#evaluate(`({ ...${mounted}, components: [] })`)).value as ReturnType<
      GrowthWatch['mountedComponents']
    >
    const traced = (await this.#placesOf(`${mounted}.components`)).map((place) => place && this.sources.trace(place))
    const ownAround = (index: number) => around[index]!.filter((outer) => traced[outer] && isOwn(traced[outer]))
    const ofLibrary = [...traced.keys()].filter(
      (index) => traced[index] && packageAt(traced[index])?.name === library?.name,
    )
    const onStack = ofLibrary.filter((index) => files.includes(traced[index]!.location.url))
    const index = (onStack.length > 0 ? onStack : ofLibrary).at(-1)
    const [user] = index === undefined ? [] : ownAround(index)
    if (user === undefined) return undefined
    const chain = [index!, ...around[index!]!]
    const isSure = onStack.length > 0 || ofLibrary.every((one) => ownAround(one)[0] === user)
    if (isSure) return originOfComponent(traced[user]!, names[chain[chain.indexOf(user) - 1]!])
    // Any of a library's many components may be at fault, so only the screen is named.
    const outlet = chain.findIndex((one) => names[one] === 'RouterView')
    return originOfComponent(traced[ownAround(index!).findLast((one) => chain.indexOf(one) < outlet) ?? user]!)
  }

  async #timersSince(repeat: number) {
    return (await this.#evaluate(`${WATCH}.timers.since(${repeat})`)).value as ReturnType<
      GrowthWatch['timers']['since']
    >
  }

  /** Where each function of a list begins in its script. Only the DevTools Protocol can tell. */
  async #placesOf(list: string): Promise<(Frame | undefined)[]> {
    const propertiesOf = (objectId: string) =>
      this.#session.send('Runtime.getProperties', { objectId, ownProperties: true })
    const { result } = await propertiesOf((await this.#evaluate(list, false)).objectId!)
    const places = await Promise.all(
      result
        .filter(({ enumerable }) => enumerable)
        .map(async ({ value }) => {
          const { internalProperties = [] } = value?.objectId ? await propertiesOf(value.objectId) : {}
          return internalProperties.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value as
            | Protocol.Debugger.Location
            | undefined
        }),
    )
    await this.#session.send('Runtime.releaseObjectGroup', { objectGroup })
    await this.sources.load(places.flatMap((place) => (place ? Number(place.scriptId) : [])))
    return places.map(
      (place) => place && [this.sources.urlOf(Number(place.scriptId)) ?? '', place.lineNumber, place.columnNumber ?? 0],
    )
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
