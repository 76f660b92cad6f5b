import { memo } from 'react'
import { Handle, Position, type EdgeProps, type NodeProps } from 'reactflow'
import { Icon } from '../parts/icon.tsx'
import type { Box } from './box.ts'
import { BOX_HEIGHT, TRUNK, type PlacedBox } from './layout.ts'

/** A box's appearance as primitive values, so that an unchanged box is not rendered again. */
export interface BoxData extends Pick<Box, 'name' | 'label' | 'detail' | 'kind' | 'state' | 'active'> {
  /** The number of boxes that this box hides. Undefined if the box cannot be collapsed. */
  hidden: number | undefined
  /** The label that marks a redirect. */
  redirect: string | undefined
  isSelected: boolean
  /** Undefined while the search is empty. */
  isMatch: boolean | undefined
}

export interface EdgeData extends Pick<Box, 'edge' | 'edgeLabel' | 'state'> {
  path: string
  x: number
  y: number
  isActive: boolean
}

export const domIdOf = (key: string) => `box-${encodeURIComponent(key)}`

function haveSameData({ data: a }: { data?: object }, { data: b }: { data?: object }): boolean {
  return Object.entries(a!).every(([key, value]) => value === Reflect.get(b!, key))
}

function BoxNode({ id, data }: NodeProps<BoxData>) {
  const { name, label, detail, kind, state, active, hidden, redirect, isSelected, isMatch } = data
  const words = [
    name,
    detail,
    redirect?.replace('→', 'redirects to').replace('←', 'redirected from'),
    kind,
    state !== 'running' && state,
    active && active !== 'passed' && 'active',
  ]
  return (
    <div
      id={domIdOf(id)}
      className="box"
      role="button"
      title={words.filter(Boolean).join(' · ')}
      aria-current={isSelected}
      aria-expanded={kind === 'fold' ? false : hidden === undefined ? undefined : !hidden}
      data-kind={kind}
      data-state={state}
      data-active={active}
      data-match={isMatch}
    >
      <Handle type="target" position={Position.Left} isConnectable={false} />
      {kind !== 'fold' && <Icon name={state === 'leaked' ? 'leak' : (kind ?? 'unknown')} />}
      <span className="label">{label}</span>
      {detail && <span className="detail">{detail}</span>}
      {redirect && <span className="redirect">{redirect}</span>}
      {state === 'leaked' && <span className="verdict">leaked</span>}
      {hidden !== undefined && <span className="toggle">{hidden ? `+${hidden}` : '−'}</span>}
      <Handle type="source" position={Position.Right} isConnectable={false} />
    </div>
  )
}

const BEND = 6

/**
 * Returns the edge that leads to a box: a straight line along its row, or a line that runs down from the box above and
 * turns right.
 */
export function edgeDataOf({ box, x, y, from, trunkTop }: PlacedBox): EdgeData {
  const middle = y + BOX_HEIGHT / 2
  const start =
    trunkTop === undefined
      ? `M${from!.x + from!.width} ${middle}`
      : `M${from!.x + TRUNK} ${trunkTop}V${middle - BEND}q0 ${BEND} ${BEND} ${BEND}`
  const { edge, edgeLabel, state, active } = box
  return { path: `${start}H${x}`, x, y: middle, edge, edgeLabel, state, isActive: !!active }
}

function BoxEdge({ data }: EdgeProps<EdgeData>) {
  const { path, x, y, edge, edgeLabel, state, isActive } = data!
  return (
    <g className="edge" data-edge={edge} data-state={state} data-active={isActive || undefined}>
      <path d={path} />
      <g style={{ translate: `${x}px ${y}px` }}>
        {edge === 'push' && <polygon points="0,0 -7,-3.5 -7,3.5" />}
        {edge === 'modal' && <polygon points="0,0 -4,-4 -8,0 -4,4" />}
        {edge === 'tab' && <circle cx="-4" r="3" />}
        {edgeLabel && (
          <text x="-10" y="-4">
            {edgeLabel}
          </text>
        )}
      </g>
    </g>
  )
}

export const NODE_TYPES = { box: memo(BoxNode, haveSameData) }
export const EDGE_TYPES = { box: memo(BoxEdge, haveSameData) }
