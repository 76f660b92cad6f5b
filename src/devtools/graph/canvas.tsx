import { useImperativeHandle, useLayoutEffect, useMemo, useRef, type KeyboardEvent, type Ref } from 'react'
import { ReactFlow, ReactFlowProvider, useReactFlow, useStore, type Edge, type Node } from 'reactflow'
import { useSize } from '../parts/use-size.ts'
import { redirectText, type Box } from './box.ts'
import { domIdOf, EDGE_TYPES, edgeDataOf, NODE_TYPES, type BoxData, type EdgeData } from './flow-parts.tsx'
import { neighbourOf, placedIn, type Direction, type Layout, type PlacedBox } from './layout.ts'
import { fitted, following, leftmost, MIN_ZOOM, READABLE_ZOOM, revealing } from './viewport.ts'

export interface CanvasHandle {
  /**
   * Zooms to show the whole graph. Returns false if the graph is then too small to read, because following the active
   * node would undo that zoom.
   */
  fit(): boolean
}

export interface CanvasProps {
  ref: Ref<CanvasHandle>
  layout: Layout
  selectedKey: string | undefined
  /** Undefined while the search is empty. */
  isMatch: ((box: Box) => boolean) | undefined
  /** Keeps the end of the active path in view. */
  follows: boolean
  onSelect: (box: Box | undefined) => void
  onToggle: (box: Box) => void
  onHover: (box: Box | undefined) => void
}

/** Panning causes a redraw only after this distance, in graph units. */
const TILE = 150
const DIRECTIONS: Record<string, Direction | undefined> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'left',
  ArrowRight: 'right',
}
const PRO_OPTIONS = { hideAttribution: true }

function Flow({ ref, layout, selectedKey, isMatch, follows, onSelect, onToggle, onHover }: CanvasProps) {
  const frame = useRef<HTMLDivElement>(null)
  const pane = useSize(frame)
  const { getViewport, setViewport, viewportInitialized } = useReactFlow()
  const left = useStore(({ transform: [x, , zoom] }) => Math.floor(-x / zoom / TILE))
  const top = useStore(({ transform: [, y, zoom] }) => Math.floor(-y / zoom / TILE))
  const zoom = useStore(({ transform }) => Math.floor(transform[2] * 20) / 20)
  const selected = layout.placed.find(({ box }) => box.key === selectedKey)
  const front = layout.placed.findLast(({ box }) => box.active === 'front' || box.active === 'path')

  useImperativeHandle(ref, () => ({
    fit() {
      const whole = fitted(layout.bounds, pane)
      setViewport(whole)
      return whole.zoom >= READABLE_ZOOM
    },
  }))

  useLayoutEffect(() => {
    if (!viewportInitialized || !pane.width) return
    const now = getViewport()
    const target = selected ?? front ?? layout.placed[0]
    const next =
      follows && target
        ? following(selected ? now : leftmost(now), layout.bounds, target, pane)
        : selected && revealing(now, selected, pane)
    if (next && (next.x !== now.x || next.y !== now.y || next.zoom !== now.zoom)) setViewport(next)
  }, [layout, selected, front, follows, pane, viewportInitialized, getViewport, setViewport])

  // Pass only the visible nodes to reactflow, because its own culling still does work for every node on each change.
  const { nodes, edges, drawn } = useMemo(() => {
    const [width, height] = [pane.width / zoom + 3 * TILE, pane.height / zoom + 3 * TILE]
    const shown = placedIn(layout.placed, { x: (left - 1) * TILE, y: (top - 1) * TILE, width, height })
    const drawn = new Map(shown.map((one) => [one.box.key, one.box]))
    const nodeOf = ({ box, x, y, width, height }: PlacedBox): Node<BoxData> => {
      const { key, name, label, detail, kind, state, active } = box
      const look = {
        hidden: box.collapse?.hidden,
        redirect: redirectText(box.redirect),
        isSelected: key === selectedKey,
        isMatch: isMatch?.(box),
      }
      const data = { name, label, detail, kind, state, active, ...look }
      return { id: key, type: 'box', position: { x, y }, width, height, style: { width, height }, data }
    }
    const edgeOf = (one: PlacedBox): Edge<EdgeData> => {
      const [source, target] = [one.from!.box.key, one.box.key]
      return { id: target, type: 'box', source, target, ariaLabel: `${one.box.edge} edge`, data: edgeDataOf(one) }
    }
    const joined = shown.filter(({ from }) => from && drawn.has(from.box.key))
    const activeLast = joined.toSorted((a, b) => Number(!!a.box.active) - Number(!!b.box.active))
    return { nodes: shown.map(nodeOf), edges: activeLast.map(edgeOf), drawn }
  }, [layout, left, top, zoom, pane, selectedKey, isMatch])

  function onKeyDown(event: KeyboardEvent): void {
    const direction = DIRECTIONS[event.key]
    const scale = { '+': 1.25, '=': 1.25, '-': 0.8 }[event.key]
    if (direction) onSelect((selected ? (neighbourOf(layout.placed, selected, direction) ?? selected) : front)?.box)
    else if (selected && event.key === 'Escape') onSelect(undefined)
    else if (selected && (event.key === 'Enter' || event.key === ' ')) onToggle(selected.box)
    else if (scale && !event.ctrlKey && !event.metaKey) {
      const { x, y, zoom } = getViewport()
      setViewport({ x, y, zoom: Math.min(2, Math.max(MIN_ZOOM, zoom * scale)) })
    } else return
    event.preventDefault()
    event.stopPropagation()
  }

  return (
    <div
      ref={frame}
      className="canvas"
      role="application"
      aria-roledescription="graph"
      aria-label="Graph"
      aria-activedescendant={selectedKey && drawn.has(selectedKey) ? domIdOf(selectedKey) : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        minZoom={MIN_ZOOM}
        nodesDraggable={false}
        nodesConnectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        elementsSelectable={false}
        disableKeyboardA11y
        panOnScroll
        zoomOnDoubleClick={false}
        panActivationKeyCode={null}
        proOptions={PRO_OPTIONS}
        onPaneClick={() => onSelect(undefined)}
        onNodeClick={({ target }, { id }) => {
          const box = drawn.get(id)!
          if (box.kind === 'fold' || (target as Element).closest('.toggle')) onToggle(box)
          else onSelect(box)
        }}
        onNodeMouseEnter={(_, { id }) => onHover(drawn.get(id))}
        onNodeMouseLeave={() => onHover(undefined)}
      />
    </div>
  )
}

/** Draws a layout, and lets the user pan, zoom and select with the pointer or the keyboard. */
export function Canvas(props: CanvasProps) {
  return (
    <ReactFlowProvider>
      <Flow {...props} />
    </ReactFlowProvider>
  )
}
