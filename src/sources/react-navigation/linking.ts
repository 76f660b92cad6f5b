import { now } from '../../bridge/clock.ts'
import type { Source } from '../../agent/source.ts'
import { reject } from '../../core/commands/rejection.ts'
import type { KnownRoute } from '../shared/catalog.ts'
import { ROOT } from '../shared/node-tree.ts'
import { patch } from '../../core/patch.ts'
import { joinPatterns } from '../shared/patterns.ts'
import { beforePopState, browserNavigation } from '../../agent/page/traversals.ts'
import type { Action } from './actions.ts'
import { nameOf, type NavigationState } from './state.ts'

interface PathConfig {
  path?: string
  exact?: boolean
  screens?: Readonly<Record<string, string | PathConfig | undefined>>
}

/** The container's `linking`, with the defaults filled in. */
export interface Linking {
  enabled: boolean
  config?: PathConfig
  getStateFromPath(path: string, config?: PathConfig): NavigationState | undefined
  getPathFromState(state: NavigationState, config?: PathConfig): string
  getActionFromState(state: NavigationState, config?: PathConfig): Action | undefined
}

/**
 * How many milliseconds to wait for a history move. The browser ignores a move to an entry that it does not have, and
 * React Navigation stops waiting after the same time.
 */
const MOVE_PATIENCE = 1_000

/** Returns the linking options, which the container publishes for developer tools. Undefined if the app has no URLs. */
export function linkingOf(container: object): Linking | undefined {
  const { REACT_NAVIGATION_DEVTOOLS: known } = globalThis as {
    REACT_NAVIGATION_DEVTOOLS?: WeakMap<object, { linking: Linking }>
  }
  const linking = known?.get(container)?.linking
  return linking?.enabled ? linking : undefined
}

/** Returns the screens in the linking config, whether or not they are mounted, parents first. */
export function linkedRoutes({ screens = {}, path = '' }: PathConfig = {}, parent = ROOT): KnownRoute[] {
  return Object.entries(screens).flatMap(([screen, given]) => {
    const config = typeof given === 'string' ? { path: given } : (given ?? {})
    const pattern = joinPatterns(config.exact ? '' : path, config.path?.replace(/\(.*?\)(?=\??(\/|$))/g, '') ?? '')
    const name = nameOf(screen)
    const route: KnownRoute = { name, parent, kind: 'screen', pattern: config.path === undefined ? undefined : pattern }
    return [route, ...linkedRoutes({ ...config, path: pattern }, name)]
  })
}

export function actionToOpen(linking: Linking, url: string): Action {
  const state = linking.getStateFromPath(url, linking.config) ?? reject('not-found', 'no screen has this URL.')
  return linking.getActionFromState(state, linking.config) ?? { type: 'RESET', payload: state }
}

const pathOf = ({ pathname, search, hash }: URL | Location) => pathname + search + hash

/** The browser's history. React Navigation keeps it up to date, so this class only reads it and moves through it. */
export class AddressBar {
  #movingSince = -Infinity
  /** How many entries the browser last moved. Defaults to one entry back, for a browser that cannot report this. */
  #delta = -1
  readonly #claimed = new WeakSet<Event>()

  get url(): string {
    return pathOf(location)
  }

  get isMoving(): boolean {
    return now() - this.#movingSince < MOVE_PATIENCE
  }

  /**
   * Returns how far the browser moved, if a move caused the action that is being dispatched. Only the first action of a
   * `popstate` event counts.
   */
  claimMove(): number | undefined {
    // The global `event` is deprecated, but is the only way for a called function to know which event is being handled.
    const { event } = globalThis as { event?: Event }
    if (event?.type !== 'popstate' || this.#claimed.has(event)) return undefined
    this.#claimed.add(event)
    return this.#delta
  }

  /** `isSettling` returns true while the address bar or the nodes do not yet reflect the navigation state. */
  history(isSettling: () => boolean): Source['history'] {
    const navigation = browserNavigation()
    if (!navigation) return undefined
    const isBusy = () => this.isMoving || isSettling()
    const entries = () => ({
      urls: navigation.entries().map(({ url, sameDocument }) => (url && sameDocument ? pathOf(new URL(url)) : '')),
      index: navigation.currentEntry!.index,
    })
    return {
      url: () => this.url,
      entries,
      go(delta) {
        const { urls, index } = entries()
        if (!urls[index + delta]) return false
        history.go(delta)
        return true
      },
      get isBusy() {
        return isBusy()
      },
    }
  }

  /** Starts watching the browser's history. Returns the undo functions. */
  attach(): (() => void)[] {
    const onPopState = () => {
      this.#movingSince = -Infinity
    }
    addEventListener('popstate', onPopState)
    return [
      () => removeEventListener('popstate', onPopState),
      beforePopState((delta) => {
        this.#delta = delta
      }),
      patch(history, 'go', (go, delta) => {
        this.#movingSince = now()
        go(delta)
      }),
    ]
  }
}
