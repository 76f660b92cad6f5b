import { useMemo, useRef, useState } from 'react'
import type { WireNode } from '../../bridge/wire.ts'
import { withRedirects, type Box } from '../graph/box.ts'
import { Canvas, type CanvasHandle } from '../graph/canvas.tsx'
import { layOut } from '../graph/layout.ts'
import { outlineRoutes } from '../graph/route-outline.ts'
import { textWidth } from '../graph/text-width.ts'
import { keyOfNode, outlineTree } from '../graph/tree-outline.ts'
import type { Panel } from '../model/panel.ts'
import { routesIn } from '../model/recordings/recording-map.ts'
import { shownTree } from '../model/shown-tree.ts'
import { matcher } from '../model/matcher.ts'
import { activeChain, paramsInBrief, pathOf } from '../model/tree.ts'
import { Chips, Link, TextFilter, Tool } from '../parts/controls.tsx'
import { ChangeText } from '../parts/command-text.tsx'

const MODES = [
  ['tree', 'Running'],
  ['routes', 'All routes'],
] as const

const NONE: ReadonlySet<string> = new Set()

/** The graph with its toolbar. With no app, it shows the routes of the open recording. */
export function GraphView({ panel }: { panel: Panel }) {
  const { follower, choices, recordings } = panel
  const { player } = recordings
  const tree = shownTree(panel)
  const [chosenMode, setMode] = useState<'tree' | 'routes'>('tree')
  const [query, setQuery] = useState('')
  const [follows, setFollows] = useState(true)
  const [toggles, setToggles] = useState({ page: tree?.page, keys: NONE })
  /** The key of a selected box that is not a node: a fold, an idle tab or a route. */
  const [cursor, setCursor] = useState<string>()
  const canvas = useRef<CanvasHandle>(null)
  const mode = !tree ? 'routes' : tree.when === 'preview' ? 'tree' : chosenMode
  const toggled = toggles.page === tree?.page ? toggles.keys : NONE
  const selectedId = mode === 'tree' && choices.life?.page === tree?.page ? choices.life?.node.id : undefined
  const recording = tree ? undefined : player?.recording
  const recordedRoutes = useMemo(() => recording && routesIn(recording), [recording])
  const routes = recordedRoutes ?? follower.routes
  const activePath = tree ? pathOf(activeChain(tree.nodes)) : (recording?.steps[choices.step ?? -1]?.expect ?? '')

  const isMatch = useMemo(() => {
    const matches = matcher(query)
    return query.trim() ? (box: Pick<Box, 'name' | 'detail'>) => matches(`${box.name} ${box.detail ?? ''}`) : undefined
  }, [query])

  const { causes } = follower.timeline
  const { redirects } = causes
  const front = tree && activeChain(tree.nodes).at(-1)
  const opener = front && tree.page.changes.get(tree.page.lives.get(front.id)?.startedSeq ?? 0)
  const hops = (opener && causes.of(opener)?.navigation?.hops) ?? []
  const [frontId, askedFor] = [front?.id, hops[0]?.route === front?.route ? undefined : hops[0]?.route]

  const layout = useMemo(() => {
    if (mode === 'routes' || !tree) {
      const isVisited = (route: string) => !tree || tree.page.visits.has(route)
      const row = outlineRoutes(routes, { isVisited, active: activePath.split('/'), toggled: isMatch ? NONE : toggled })
      const redirectOf = ({ name }: Box): Box['redirect'] =>
        redirects.has(name) ? { direction: 'to', routes: redirects.get(name)!.join(', ') } : undefined
      return layOut(withRedirects(row, redirectOf), textWidth)
    }
    const isPinned = (node: WireNode) =>
      node.id === selectedId || !!isMatch?.({ name: node.route, detail: paramsInBrief(node) })
    const redirectOf = ({ nodeId }: Box): Box['redirect'] =>
      askedFor && nodeId === frontId ? { direction: 'from', routes: askedFor } : undefined
    return layOut(withRedirects(outlineTree(tree.nodes, { ...tree, toggled, isPinned }), redirectOf), textWidth)
  }, [mode, tree, routes, activePath, toggled, isMatch, selectedId, redirects, frontId, askedFor])

  const selectedKey = selectedId === undefined ? cursor : keyOfNode(selectedId)
  const matches = isMatch && layout.placed.map(({ box }) => box).filter(isMatch)
  const lifeOf = (box: Box | undefined) =>
    tree?.when === 'preview' ? undefined : tree?.page.lives.get(box?.nodeId ?? NaN)

  function select(box: Box | undefined): void {
    setCursor(lifeOf(box) || tree?.when === 'preview' ? undefined : box?.key)
    panel.choose({ life: lifeOf(box) })
  }

  function toggle(box: Box): void {
    const keys = new Set(toggled)
    const key = box.toggles ?? box.key
    if (!keys.delete(key)) keys.add(key)
    setToggles({ page: tree?.page, keys })
    if (box.collapse && !box.collapse.hidden && selectedKey) select(box)
  }

  const visited = routes.filter(({ name }) => tree?.page.visits.has(name)).length
  return (
    <section className="graph" aria-label="Graph">
      <div className="toolbar">
        {tree && <Chips label="What the graph shows" options={MODES} value={mode} onChange={setMode} />}
        <TextFilter
          label="Search"
          value={query}
          onChange={({ target }) => setQuery(target.value)}
          onKeyDown={({ key }) => {
            const at = matches?.findIndex((box) => box.key === selectedKey) ?? -1
            if (key === 'Enter' && matches?.length) select(matches[(at + 1) % matches.length])
          }}
        />
        {matches && <span className="quiet">{matches.length} found</span>}
        <span className="spacer" />
        <Tool
          icon="follow"
          label="Follow the active node"
          aria-pressed={follows}
          onClick={() => setFollows(!follows)}
        />
        <Tool icon="fit" label="Fit the graph" onClick={() => setFollows(canvas.current!.fit() && follows)} />
      </div>
      <Canvas
        ref={canvas}
        layout={layout}
        selectedKey={selectedKey}
        isMatch={isMatch}
        follows={follows}
        onSelect={select}
        onToggle={toggle}
        onHover={(box) => panel.highlight(lifeOf(box))}
      />
      <div className={`status-bar ${tree && tree.when !== 'now' ? 'elsewhen' : ''}`}>
        {tree?.when === 'preview' && <span>Preview:</span>}
        {tree?.when === 'then' && (
          <span className="grow">After: {choices.change && <ChangeText change={choices.change} />}</span>
        )}
        {tree?.when === 'then' ? (
          <Link onClick={() => panel.choose({ change: undefined })}>Back to now</Link>
        ) : (
          <span className="grow active-path" title="The active path">
            {activePath}
          </span>
        )}
        {tree && mode === 'routes' && (
          <span className="quiet">
            {visited} of {routes.length} {tree.page.info.canSurvey ? 'known routes visited' : 'visited'}
          </span>
        )}
      </div>
    </section>
  )
}
