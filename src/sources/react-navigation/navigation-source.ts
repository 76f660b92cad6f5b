import type { Source, SourceCommand } from '../../agent/source.ts'
import { rejectedOutcome } from '../../core/commands/rejected-outcome.ts'
import { reject } from '../../core/commands/rejection.ts'
import { didYouMean } from '../../core/values/suggest.ts'
import { toolIssuer, withUnmatched } from '../causes/trails.ts'
import { Catalog, type Samples } from '../shared/catalog.ts'
import { checkType, checkUrl, faultBy, type Unchecked } from '../shared/check-command.ts'
import { ROOT } from '../shared/node-tree.ts'
import { appUrlOf, pageLinks } from '../shared/page-links.ts'
import { SeenLinks } from '../shared/seen-links.ts'
import { ACTION_COMMANDS, toAction, type Action } from './actions.ts'
import { dispatcherOf, rememberedStates, type Container, type Dispatcher } from './container.ts'
import { Dispatches } from './dispatches.ts'
import { actionToOpen, AddressBar, linkedRoutes, linkingOf } from './linking.ts'
import { kindOf, loadState, nameOf, navigatorsIn, saveState, type NavigationState } from './state.ts'

const NAME = 'React Navigation'
const INCOMPLETE =
  'A navigator shows its screens only once it is mounted, so those of one that no visit mounted are not known.'

/** A mounted `NavigationContainer`, as a source for the agent. */
export function navigationSource(container: Container, samples: Samples | undefined): Source {
  const addressBar = linkingOf(container) && new AddressBar()
  const commands = [...ACTION_COMMANDS, 'restore', ...(addressBar ? ['openLink'] : [])]
  const catalog = new Catalog(samples)
  const seenLinks = new SeenLinks(catalog)
  const navigators = () => navigatorsIn(container.getRootState())

  function learnRoutes(): void {
    for (const { state, route } of navigators()) {
      const parent = route ? nameOf(route.name) : ROOT
      catalog.learn({ name: parent, kind: kindOf(state) })
      for (const name of state.routeNames ?? []) catalog.learn({ name: nameOf(name), parent, kind: 'screen' })
    }
    for (const route of linkedRoutes(linkingOf(container)?.config)) catalog.learn(route)
  }

  learnRoutes()
  /** Returns the URL of the navigation state or, if the app has no linking, the name of the front screen. */
  function urlOfState(): string {
    const [linking, state] = [linkingOf(container), container.getRootState()]
    const frontOf = ({ routes, index = 0 }: NavigationState): string =>
      routes[index]?.state ? frontOf(routes[index].state) : nameOf(routes[index]?.name ?? '')
    return state ? (linking?.getPathFromState(state, linking.config) ?? frontOf(state)) : ''
  }

  const dispatches = new Dispatches(container, addressBar, learnRoutes, urlOfState)
  const { reporter } = dispatches
  const { tree, views } = reporter
  const save = () => saveState(container.getRootState() ?? { routes: [] })
  const firstTree = save()

  function check(command: Unchecked): void {
    checkType(command, { name: NAME, commands })
    if (command.type === 'restore') loadState(command.tree)
    else if (command.type === 'openLink') checkUrl(command.url)
    else if (command.type === 'selectTab' && command.route === undefined && Number.isInteger(command.index)) return
    else if (toAction(command).type === 'RESET') loadState(command.payload)
  }

  /**
   * Rewrites an action so that it reaches a screen in another navigator. An action only bubbles up, so the target is
   * nested in the params of its ancestor screens.
   */
  function towards(action: Action): Action {
    const active = tree.activeChain().map(({ id }) => tree.keyOf(id))
    const near = navigators().flatMap(({ state, route }) =>
      active.includes(route?.key ?? ROOT) ? (state.routeNames ?? []) : [],
    )
    let { name, params } = action.payload as { name: string; params?: unknown }
    if (!catalog.get(nameOf(name)))
      reject('unknown-route', `no screen "${name}" is known.${didYouMean(name, catalog.names)}`)
    for (
      let route = catalog.get(name);
      !near.includes(name) && route?.parent && route.parent !== ROOT;
      route = catalog.get(name)
    ) {
      params = { screen: name, params, initial: false }
      name = route.parent
    }
    return { ...action, payload: { name, params } }
  }

  function actionOf(command: Unchecked, fromId: number | undefined): Action {
    const root = container.getRootState()
    const { type, index, keepHiddenTabs } = command
    // The browser's Back and Forward keep the screens that they do not change. The start of a replay keeps no screens.
    if (type === 'restore')
      return { type: 'RESET', payload: loadState(command.tree, keepHiddenTabs ? root : undefined), target: root?.key }
    if (type === 'openLink') return { ...actionToOpen(linkingOf(container)!, checkUrl(command.url)), target: root?.key }
    if (type === 'selectTab' && command.route === undefined) {
      const tabs = tree.nodeWith(fromId) ?? tree.activeChain().findLast(({ kind }) => kind === 'tabs')
      const { state } = navigators().find(({ route }) => (route?.key ?? ROOT) === tree.keyOf(tabs?.id)) ?? {}
      const tab = state?.routes[index as number] ?? reject('not-found', 'there is no tab with this index.')
      return { type: 'JUMP_TO', payload: { name: tab.name } }
    }
    const action = toAction(command)
    if (action.type === 'RESET') return { ...action, payload: loadState(action.payload) }
    return type === 'navigate' && fromId === undefined ? towards(action) : action
  }

  /**
   * Returns the dispatcher for a node. A navigator is reached through its front screen, but the action's `source` is
   * cleared so that the action does not appear to come from that screen.
   */
  function dispatcherAt(fromId: number | undefined, action: Action): Pick<Dispatcher, 'dispatch'> {
    if (fromId === undefined) return container
    const node = tree.nodeWith(fromId) ?? reject('finished', 'that node has finished.')
    const isScreen = node.kind === 'screen' || action.type === 'SET_PARAMS'
    const source = isScreen ? tree.keyOf(node.id) : undefined
    const { dispatch } = dispatcherOf(views, source ?? tree.keyOf(node.frontId)) ?? container
    return { dispatch: (given) => dispatch({ ...(given as Action), source }) }
  }

  return {
    ...reporter.sourceParts(() => [...dispatches.attach(), ...(addressBar?.attach() ?? [])]),
    name: NAME,
    commands,
    history: addressBar?.history(() => dispatches.isUnderWay),
    routes: () => catalog.describe(),
    survey() {
      if (addressBar) seenLinks.see(pageLinks())
      const destinations = seenLinks.destinations({ mayFindMore: false })
      return { destinations, incomplete: INCOMPLETE, ...reporter.surveyFront() }
    },
    url: () => addressBar?.url ?? '',
    paramsIn: (url) => catalog.paramsIn(url),
    dispatch(command, cause, fromId) {
      const trail = reporter.trails.open(cause.by, '', toolIssuer(cause.by))
      const issued = { command, cause, trail, from: tree.originAt(fromId) }
      return reporter.run(issued, () => {
        try {
          check(command)
          const action = actionOf(command, fromId)
          dispatches.issue(issued, dispatcherAt(fromId, action), action)
        } catch (thrown) {
          reporter.end(issued, rejectedOutcome(command, thrown))
        }
      })
    },
    faultIn: (command) => faultBy(check, command),
    save,
    commandToReset: (saved) => ({ type: 'restore', tree: saved ?? firstTree, force: true }) as SourceCommand,
    pageLoad() {
      const linking = linkingOf(container)
      const load = reporter.trails.ofLoad(urlOfState(), (address) => appUrlOf(address))
      return withUnmatched(load, (url) => !linking || !!linking.getStateFromPath(url, linking.config))
    },
    isBusy: () => false,
    isLoading: () => dispatches.isUnderWay || !!addressBar?.isMoving,
    kept: () => rememberedStates(views),
  }
}
