/* A random walk seldom goes Back at the right moment, and presses nothing. So each route is also tried in turn. */
import { setTimeout as delay } from 'node:timers/promises'
import type { HTTPRequest } from 'puppeteer-core'
import { AgentGoneError, unlessGone } from '../../bridge/connection.ts'
import type { Finding } from '../../findings/finding.ts'
import type { Recording, Step } from '../../recording/format.ts'
import type { ReplayOptions } from '../../recording/replay.ts'
import { Rerecording } from '../../recording/rerecording.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { NavigationReader } from '../causes/navigation-reader.ts'
import { kindOf, press, pressablesOf, stepFor, type Pressable } from './pressables.ts'

export interface TrialOptions extends Pick<ReplayOptions, 'secrets'> {
  /** How many links, buttons and fields may be pressed in all. */
  presses: number
  onRoute?: ((route: string) => void) | undefined
  /** Called for each finding, with a recording that should reproduce it. */
  onFinding(finding: Finding, recording: Recording): void
}

interface Opening {
  target: string
  step: Step
}

/** The most buttons and fields that are pressed on one route. A screen may have hundreds, and few of them navigate. */
const MAX_BUTTONS_A_ROUTE = 8
/** After a link has loaded a new page, how long to wait for that page to show the app. */
const LOAD_PATIENCE = 5_000

/**
 * How many milliseconds to wait for a press to start a request or a navigation. A handler may wait for an animation or
 * a pause.
 */
const REACTION = { link: 30, button: 250, textbox: 250 }

const BACK: Step = { type: 'browserBack', cause: 'replay' }

/** A tab in which routes are being tried. */
interface Tab {
  rerecording: Rerecording
  reader: NavigationReader
}

export class RouteTrials {
  /** How many links, buttons and fields were pressed. */
  pressed = 0
  readonly #app: ChromeApp
  readonly #options: TrialOptions
  /** The `kindOf` keys of the elements that have been pressed. */
  readonly #tried = new Set<string>()
  /** For each route whose moves have been tried, whether it has elements left to press. */
  readonly #hasPresses = new Map<string, boolean>()
  /** The routes at which the app stays after opening them. */
  readonly #staying: Opening[] = []
  #tab: Tab | undefined

  constructor(app: ChromeApp, options: TrialOptions) {
    this.#app = app
    this.#options = options
  }

  /**
   * Tries what an earlier call has not tried of these routes. Returns the routes that are unfinished because time ran
   * out.
   */
  async run(openings: readonly Opening[], isOutOfTime: () => boolean): Promise<string[]> {
    const staying = this.#staying
    const hadOther = staying.length > 1
    try {
      for (const opening of openings.filter(({ target }) => !this.#hasPresses.has(target))) {
        if (isOutOfTime()) break
        this.#options.onRoute?.(opening.target)
        this.#app.writes.opening(opening.target)
        const stays = await this.#guarded(() => this.#tryMoves(opening, staying.at(-1)))
        if (stays) staying.push(opening)
        this.#hasPresses.set(opening.target, stays)
      }
      // Try the first route again: the first time, there was no other route to leave it for.
      if (!hadOther && staying.length > 1) await this.#guarded(() => this.#tryMoves(staying[0]!, staying.at(-1)))
      for (const opening of staying.filter(({ target }) => this.#hasPresses.get(target))) {
        if (isOutOfTime()) break
        this.#app.writes.opening(opening.target)
        this.#hasPresses.set(opening.target, await this.#guarded(() => this.#tryPresses(opening, isOutOfTime)))
      }
    } finally {
      this.#discard()
    }
    return openings.flatMap(({ target }) => (this.#hasPresses.get(target) === false ? [] : target))
  }

  /** If a route loads another page, the agent is lost. The tab is then discarded, and the next route gets a new tab. */
  async #guarded(work: () => Promise<boolean>): Promise<boolean> {
    try {
      return await work()
    } catch (error) {
      if (!(error instanceof AgentGoneError)) throw error
      this.#discard()
      return false
    }
  }

  async #open(): Promise<Tab> {
    if (this.#tab) return this.#tab
    await this.#app.startAfresh()
    const rerecording = new Rerecording(this.#app.target, {}, this.#options.secrets)
    await rerecording.begin()
    this.#tab = { rerecording, reader: new NavigationReader(this.#app) }
    return this.#tab
  }

  #discard(): void {
    this.#tab?.reader.stop()
    this.#tab = undefined
  }

  /** Runs steps and reports their findings. Returns false if the page is in a redirect loop, and has been discarded. */
  async #walk(...steps: Step[]): Promise<boolean> {
    const { rerecording, reader } = await this.#open()
    for (const [index, step] of steps.entries()) {
      await rerecording.run(step, steps.slice(index + 1))
      const findings = await reader.trace()
      for (const finding of findings) this.#options.onFinding(finding, rerecording.attempted)
      if (findings.every(({ kind }) => kind !== 'redirect-loop')) continue
      this.#discard()
      return false
    }
    return true
  }

  /**
   * Opens a route and goes Back. Then opens it again and leaves before its timers and requests have ended. Returns true
   * if the app stays at the route after opening it.
   */
  async #tryMoves({ target, step }: Opening, other: Opening | undefined): Promise<boolean> {
    if (!(await this.#walk(step))) return false
    const { path } = await this.#app.agent.call('status', {})
    const { navigation } = this.#tab!.reader.navigations.at(-1) ?? {}
    const stays = path.split('/').includes(target) || (target.startsWith('/') && navigation?.hops.length === 1)
    const hurried = other ? [other.step, { ...step, time: 0 }, { ...other.step, time: 0 }] : []
    return (await this.#walk(BACK, ...hurried)) && stays
  }

  /** Returns true if the time ran out before all of the route's elements were pressed. */
  async #tryPresses({ step }: Opening, isOutOfTime: () => boolean): Promise<boolean> {
    const app = this.#app
    let isThere = false
    for (let buttons = 0; this.pressed < this.#options.presses;) {
      if (isOutOfTime()) return true
      if (!isThere && !(await this.#walk(step))) break
      if (!isThere) await app.target.end().then(() => app.settle(true))
      const isDue = (one: Pressable) =>
        !this.#tried.has(kindOf(one)) && (one.role === 'link' || buttons < MAX_BUTTONS_A_ROUTE)
      const next = (await pressablesOf(app.page)).find(isDue)
      if (!next) break
      this.#tried.add(kindOf(next))
      if (next.role !== 'link') buttons++
      isThere = await this.#tryPress(next)
    }
    return false
  }

  /** Returns true if the app is still at the same URL after the press. */
  async #tryPress(pressable: Pressable): Promise<boolean> {
    const app = this.#app
    const { page, agent, connection } = app
    const { reader } = this.#tab!
    const address = page.url()
    const redact = async (step: Step) => (await agent.call('redact', { step })).step
    const { url } = await redact({ type: 'browserLoad', url: address.replace(/^[^/]*\/\/[^/]*/, '') })
    const recording = { start: { url: url as string }, steps: [await redact(stepFor(pressable))], answers: [] }
    let hasLoaded = false
    const onRequest = (request: HTTPRequest) => {
      hasLoaded ||= request.isNavigationRequest() && request.frame() === page.mainFrame()
    }
    page.on('request', onRequest)
    try {
      if (!(await press(page, pressable))) return true
      this.pressed++
      await delay(REACTION[pressable.role])
      if (!hasLoaded) await app.settle().catch(unlessGone)
    } finally {
      page.off('request', onRequest)
    }
    if (hasLoaded) await connection.waitForAgent(LOAD_PATIENCE, ({ id, frame }) => id !== agent.info.id && !frame)
    const findings = await reader.trace()
    for (const finding of findings) this.#options.onFinding(finding, recording)
    if (hasLoaded || findings.some(({ kind }) => kind === 'redirect-loop')) this.#discard()
    else if (pressable.role !== 'link') await page.keyboard.press('Escape')
    return !!this.#tab && page.url() === address
  }
}
