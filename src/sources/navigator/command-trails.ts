import type { Loading, Trail, WireHop, WireIssuer } from '../../bridge/trail.ts'
import type { Address, Command } from '../../core/commands/command.ts'
import type { Cause, CommandEvent } from '../../core/commands/events.ts'
import type { GuardDecision } from '../../core/declarations/guard.ts'
import { urlOfAddress, urlOfChain } from '../../core/routes/links.ts'
import { addressOf } from '../../core/routes/route.ts'
import { planCommand } from '../../core/runtime/decide.ts'
import type { Engine } from '../../core/runtime/engine.ts'
import type { Gate } from '../../core/runtime/guards.ts'
import type { Job } from '../../core/runtime/job.ts'
import { activeChain } from '../../core/tree/tree.ts'
import { orReason } from '../../core/commands/rejected-outcome.ts'
import type { SourceChange } from '../../agent/source.ts'
import { literalOf, siteOf } from '../causes/evidence.ts'
import { issuerNow } from '../causes/issuer-now.ts'
import { toolIssuer, Trails } from '../causes/trails.ts'
import { isSmall } from './nodes.ts'
import { viewComponentOf } from './view-component.ts'

/** A command that has not ended, with its guards' answers. */
interface Open {
  trail: Trail
  redirects: WireHop[]
  /** The last guard that did not allow the command. */
  objector?: WireIssuer
}

/** Makes the trails of the navigator's commands. */
export class CommandTrails {
  readonly trails = new Trails({ watchesRemounts: false })
  readonly #engine: Engine
  readonly #urlNow: () => string
  readonly #open = new Map<number, Open>()
  /**
   * The command that a guard has just redirected. The engine follows the redirect with a new command right after it.
   */
  #redirected: Open | undefined
  #latest: Trail | undefined
  #lastIssuerId = 0

  constructor(engine: Engine, urlNow: () => string) {
    this.#engine = engine
    this.#urlNow = urlNow
  }

  /**
   * Starts a command's trail. Call this synchronously inside the issuer's call. For a command that comes from the
   * history, `delta` is how many entries the browser moved.
   */
  begin({ id, from }: Job, { by, parent }: Cause, delta: number | undefined): void {
    const isTheApps = by === 'user' || by === 'app'
    const trail =
      by === 'history'
        ? this.trails.openMove('', delta ?? 0)
        : this.trails.open(by, '', isTheApps ? issuerNow(undefined, by === 'user') : toolIssuer(by))
    const isCovered =
      from && !from.isFinished && !activeChain(this.#engine.state.root).some((node) => node.id === from.id)
    trail.isFromCovered = (isCovered && parent === undefined) || undefined
    this.#open.set(id, { trail, redirects: [] })
    this.#latest = trail
  }

  /**
   * Whether the command is part of a loop that would hang the page, where each screen navigates in its first effect.
   */
  wouldHang({ id, from, command }: Job, { by, parent }: Cause): boolean {
    const isFromEffect = by === 'app' && parent === undefined && typeof document !== 'undefined'
    // StrictMode's second run of an effect counts too, or it would carry on a loop whose first run was stopped.
    const isRepeated = !!this.#open.get(id)?.trail.isRepeatedEffect
    if (!isFromEffect || !from?.isShown || (from.id <= this.#lastIssuerId && !isRepeated)) return false
    this.#lastIssuerId = from.id
    return this.trails.page.loops.wouldHang(`${from.route} ${command?.type}`)
  }

  /** Records a guard's answer to the command with this id. */
  sawAnswer(id: number, guard: WireIssuer, verdict: GuardDecision): void {
    const open = this.#open.get(id)
    if (!open || verdict === true) return
    open.objector = { ...guard, sites: guard.sites?.map((site) => ({ ...site, literal: literalOf(verdict) })) }
    if (!(Object(verdict) as { redirect?: unknown }).redirect) return
    const address = addressOf((verdict as Exclude<GuardDecision, boolean>).redirect)
    open.redirects.push({ url: this.#urlOf(address), route: address.route, issuer: open.objector })
  }

  /**
   * Describes a guard as an issuer. `useLeaveGuard` hides the app's function, so the screen's component is used too.
   */
  issuerOf({ kind, route, key }: Pick<Gate, 'kind' | 'route' | 'key'>): WireIssuer {
    if (kind === 'enter')
      return { kind: 'guard', route, sites: [siteOf(this.#engine.table.entries.get(route)!.options.enter)] }
    const screen = [...this.#engine.coordinators.values()].findLast((one) => one.route === route)
    return { kind: 'guard', route, sites: [siteOf(key), siteOf(screen && viewComponentOf(screen.id))] }
  }

  end(
    { commandId, command, status, code, state }: CommandEvent,
    { put, drop }: SourceChange,
    hasStarted: boolean,
  ): Trail | undefined {
    const redirected = this.#redirected
    const open = this.#open.get(commandId)
    this.#open.delete(commandId)
    this.#redirected = undefined
    const trail =
      open?.trail ?? (redirected && { ...redirected.trail, by: 'app', move: undefined, hops: redirected.redirects })
    if (!trail) return undefined
    const last = trail.hops.at(-1)!
    trail.pushes = hasStarted && drop.length === 0
    if (status === 'applied') {
      const front = activeChain(state.root).at(-1)!.route
      const isFallback = this.#engine.table.entries.get(front)!.pattern?.isFallback
      if (put.length + drop.length > 0)
        Object.assign(last, { url: this.#urlNow() || front, route: front, isUnmatched: isFallback })
      return this.trails.close(trail)
    }
    const asked = ((command as { commands?: unknown[] } | undefined)?.commands?.at?.(-1) ?? command) as
      | Partial<Address & { url: unknown }>
      | undefined
    last.route = typeof asked?.route === 'string' ? asked.route : undefined
    last.url =
      typeof asked?.url === 'string'
        ? asked.url
        : last.route
          ? this.#urlOf(asked as Address)
          : status === 'blocked'
            ? this.#urlAfter(command)
            : ''
    last.isUnmatched = code === 'unknown-route' || (command?.type === 'openLink' && code === 'not-found') || undefined
    this.#noteStop(open!, status, code)
    return this.trails.close(trail)
  }

  /** Describes the command that has waited longest for a guard. */
  loading(): Loading | undefined {
    const [waiter] = this.#engine.room.waiters
    const open = waiter && this.#open.get(waiter.job.id)
    if (!open) return undefined
    const { route, params } = waiter.job.command as Partial<Address>
    const hop = { ...open.trail.hops[0]!, url: this.#urlOf({ route: route ?? waiter.gate.route, params }) }
    return { trail: { ...open.trail, hops: [hop, ...open.redirects] }, waitsFor: [this.issuerOf(waiter.gate)] }
  }

  #noteStop(open: Open, status: 'blocked' | 'rejected', code: string | undefined): void {
    const { trail, redirects, objector } = open
    const latest = this.#latest?.hops[0]
    if (code === 'stale' && latest && this.#latest !== trail)
      trail.stoppedBy = { how: 'overtaken', issuer: latest.issuer, url: latest.url || undefined }
    else if (status === 'rejected') trail.hops.push(...redirects)
    else if (objector && objector === redirects.at(-1)?.issuer) this.#redirected = open
    else if (objector) trail.stoppedBy = { how: 'blocked', issuer: objector }
  }

  /** Returns the URL that a command would have led to. */
  #urlAfter(command: Command): string {
    const { table } = this.#engine
    const found = orReason(command, () => ({
      url: urlOfChain(table, activeChain(planCommand(this.#engine, command).draft.root)),
    }))
    return typeof found === 'object' ? found.url : ''
  }

  /** Returns the URL of an address, or the route's name if the route has no path or the params are invalid or huge. */
  #urlOf(address: Address): string {
    const urlOf = () => ({ url: isSmall(address.params ?? {}) ? urlOfAddress(this.#engine.table, address) : undefined })
    const found = orReason(address, urlOf)
    return (typeof found === 'object' && found.url) || address.route
  }
}
