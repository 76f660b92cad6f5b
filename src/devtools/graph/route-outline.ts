import type { WireRoute } from '../../bridge/wire.ts'
import { labelOf, MAX_DEPTH } from '../model/tree.ts'
import { collapsible, type Box, type Row } from './box.ts'

export type MappedRoute = Pick<WireRoute, 'name' | 'parts' | 'routes' | 'path' | 'as'> &
  Partial<Pick<WireRoute, 'kind'>>

export interface RouteOutlineOptions {
  isVisited: (route: string) => boolean
  /** The route names of the active path. */
  active: readonly string[]
  toggled?: ReadonlySet<string>
}

function edgeTo(route: MappedRoute, parent: MappedRoute | undefined): Box['edge'] {
  const isPart = parent?.parts.includes(route.name)
  if (route.as && !isPart) return 'modal'
  if (parent?.kind === 'tabs') return 'tab'
  if (parent?.kind === 'split') return 'column'
  return isPart || !parent?.kind || parent.kind === 'switcher' ? 'root' : 'push'
}

/** Shows every declared route once, under the first route that contains it. The first of `routes` is the root. */
export function outlineRoutes(
  routes: readonly MappedRoute[],
  { isVisited, active, toggled }: RouteOutlineOptions,
): Row {
  const unplaced = new Map(routes.map((route) => [route.name, route]))

  function rowOf(route: MappedRoute, parent: MappedRoute | undefined, depth: number): Row {
    const { name, kind } = route
    const edge = edgeTo(route, parent)
    const box: Box = {
      key: `route ${name}`,
      name,
      label: labelOf(name, parent?.name),
      detail: route.path,
      kind,
      edge,
      edgeLabel: edge === 'modal' ? route.as : undefined,
      state: isVisited(name) ? 'running' : 'idle',
      active: name === active.at(-1) ? 'front' : active.includes(name) ? 'path' : undefined,
      below: [],
    }
    const inside = (depth < MAX_DEPTH ? [...route.parts, ...route.routes] : []).flatMap((child) => {
      const found = unplaced.get(child)
      unplaced.delete(child)
      return found ?? []
    })
    const rows = inside.map((child) => rowOf(child, route, depth + 1))
    const right = kind === 'stack' || kind === 'screen' ? (rows.shift() ?? []) : []
    box.below.push(...rows)
    return collapsible(box, right, !!toggled?.has(box.key))
  }

  const [root] = routes
  if (!root) return []
  unplaced.delete(root.name)
  return rowOf(root, undefined, 0)
}
