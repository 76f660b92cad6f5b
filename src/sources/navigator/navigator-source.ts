import { COMMAND_TYPES, isCommandType } from '../../core/commands/check-command.ts'
import type { Address, Command } from '../../core/commands/command.ts'
import type { CommandEvent } from '../../core/commands/events.ts'
import { engineOf, type Navigator } from '../../core/navigator.ts'
import { orReason, rejectedOutcome } from '../../core/commands/rejected-outcome.ts'
import { Rejection } from '../../core/commands/rejection.ts'
import { matchUrl } from '../../core/routes/links.ts'
import { checkParams } from '../../core/routes/params.ts'
import { entryOf } from '../../core/routes/route-table.ts'
import { planCommand } from '../../core/runtime/decide.ts'
import type { Engine } from '../../core/runtime/engine.ts'
import { expand } from '../../core/runtime/expand.ts'
import type { LiveCoordinator } from '../../core/runtime/live-coordinator.ts'
import type { SavedTree } from '../../core/tree/saved-tree.ts'
import { activeChain, inputOf } from '../../core/tree/tree.ts'
import { historyForTooling } from '../../history/tooling.ts'
import type { Source, SourceCommand, SourceEvent, Steering } from '../../agent/source.ts'
import { safely } from '../../agent/page/safely.ts'
import { CommandTrails } from './command-trails.ts'
import { faultBy } from '../shared/check-command.ts'
import { withUnmatched } from '../causes/trails.ts'
import { appUrlOf } from '../shared/page-links.ts'
import { describeChange, describeRoutes, isSmall, nodesAt } from './nodes.ts'
import { createTooling, type Notes } from './tooling.ts'
import { viewComponentOf } from './view-component.ts'

/** Commands whose `route` only identifies a node that is already running, so they may leave out the route's params. */
const POINTING = new Set(['popTo', 'dismiss', 'selectTab', 'removeTab', 'restart', 'setParams', 'finish'])

function checkAddresses(engine: Engine, command: SourceCommand): void {
  // Skip the app's custom commands and links, because their meaning can depend on the app's current state.
  const isOwn = !isCommandType(command.type) && engine.options.commands?.some(({ type }) => type === command.type)
  if (isOwn || (command.type === 'openLink' && typeof (command as { url?: unknown }).url === 'string')) return
  for (const step of expand(engine, command)) {
    const {
      route,
      params,
      stack = [],
      tabs = [],
      pushed = [],
    } = step as Partial<Address & Record<'stack' | 'tabs' | 'pushed', Address[]>>
    const entry = route === undefined ? undefined : entryOf(engine.table, route)
    if (entry && !POINTING.has(step.type)) checkParams(entry, params)
    for (const next of [...stack, ...tabs, ...pushed]) checkParams(entryOf(engine.table, next.route), next.params)
  }
}

/**
 * Whether a node's model is a provided dependency, as with `start: (self) => self.get(basket)`. The node does not own
 * such a model, so the model may outlive the node.
 */
function isProvided({ options }: Engine, { model, parent }: LiveCoordinator): boolean {
  const lists = [options.dependencies, options.overrides]
  for (let at = parent; at; at = at.parent) lists.push(at.provided)
  return lists.some((list) => list?.some(([, value]) => value === model))
}

function listen(
  engine: Engine,
  trails: CommandTrails,
  emit: (event: SourceEvent) => void,
  steering: Steering,
): () => void {
  const notes = new Map<number, Notes>()
  let { root, nextId } = engine.state

  function watchNode(id: number): void {
    const coordinator = engine.coordinators.get(id)
    if (!coordinator) return
    const { model, watched = [] } = coordinator
    emit({ type: 'watch', id, object: coordinator, label: { kind: 'coordinator' } })
    if (model && !isProvided(engine, coordinator))
      emit({ type: 'watch', id, object: model, label: { kind: 'model', name: model.constructor?.name } })
    for (const [held, name] of watched) {
      const object = held.deref()
      if (object) emit({ type: 'watch', id, object, label: { kind: 'watched', name } })
    }
    coordinator.watched = undefined
  }

  function tellCommand(whole: CommandEvent): void {
    const { state, from, ...event } = whole
    const behind = from ? nodesAt(root, from.path).findIndex((node) => node.id === from.id) : 0
    const change = describeChange(engine.table, root, state.root)
    const noted = notes.get(event.commandId)
    notes.delete(event.commandId)
    const trail = safely(() => trails.end(whole, change, state.nextId > nextId))
    ;({ root, nextId } = state)
    emit({ ...event, ...change, ...noted, trail, from: from && { ...from, behind: Math.max(behind, 0) } })
  }

  for (const id of engine.coordinators.keys()) watchNode(id)
  engine.tooling = createTooling(engine, notes, trails, steering, emit)
  const unsubscribe = engine.bus.subscribe((event) => {
    if (event.type === 'command') tellCommand(event)
    else if (event.type === 'started') watchNode(event.id)
    else if (event.type === 'error') emit(event)
    else if (event.type === 'waiting') emit({ type: 'loading' })
    else if (event.type === 'finished' && event.id === root.id) emit({ type: 'disposed' })
  })
  return () => {
    unsubscribe()
    engine.tooling = undefined
  }
}

/** Navscope's own navigator, as a source for the agent. */
export function navigatorSource(navigator: Navigator): Source {
  const engine = engineOf(navigator)
  const { table } = engine
  const url = () => (activeChain(engine.state.root).every((node) => isSmall(inputOf(node))) ? navigator.url() : '')
  const trails = new CommandTrails(engine, url)
  function hasRoute(asked: string): boolean {
    const address = matchUrl(table, asked)
    return !!address && !table.entries.get(address.route)!.pattern?.isFallback
  }
  return {
    name: table.root.route,
    commands: [...COMMAND_TYPES, ...(engine.options.commands ?? []).map(({ type }) => type)],
    get history() {
      return engine.history && historyForTooling(engine.history)
    },
    routes: () => describeRoutes(table),
    nodes: () => describeChange(table, undefined, engine.state.root).put,
    activePath: () => navigator.activePath(),
    url,
    pageLoad() {
      const load = trails.trails.ofLoad(url() || engine.state.root.route, (address) => appUrlOf(address))
      return engine.history ? withUnmatched(load, hasRoute) : trails.trails.beforeAddress(load)
    },
    loading: () => trails.loading(),
    paramsIn: (url) => matchUrl(table, url)?.params,
    listen: (listener, steering) => listen(engine, trails, listener, steering),
    nodeAt: (path, behind) => nodesAt(engine.state.root, path)[behind]?.id,
    dispatch(command, cause, fromId) {
      const from = fromId === undefined ? undefined : engine.coordinators.get(fromId)
      if (from || fromId === undefined) return engine.issue(command as Command, from, cause)
      return rejectedOutcome(command, new Rejection('finished', 'that node has finished.'))
    },
    faultIn: (command) => faultBy(() => checkAddresses(engine, command), command),
    preview: (command) =>
      orReason(command, () => describeChange(table, undefined, planCommand(engine, command).draft.root).put),
    save: () => navigator.save(),
    commandToReset(tree): Command {
      const restart = { type: 'restart', route: table.root.route } as const
      const commands = tree === undefined ? [restart] : [restart, { type: 'restore', tree: tree as SavedTree } as const]
      return { type: 'batch', commands, force: true }
    },
    cancelResumes() {
      for (const coordinator of engine.coordinators.values()) coordinator.resume?.cancel()
    },
    componentOf: viewComponentOf,
    isBusy: () => engine.room.waiters.length > 0,
    async flushViews() {
      await Promise.all([...engine.views].map((view) => view.flush()))
    },
  }
}
