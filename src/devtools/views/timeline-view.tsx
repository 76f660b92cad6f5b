import { useMemo, useState } from 'react'
import type { Panel } from '../model/panel.ts'
import { createLineFilter, type Filter } from '../model/timeline-filter.ts'
import type { Line } from '../model/timeline.ts'
import { paramsInBrief } from '../model/tree.ts'
import { ChangeText } from '../parts/command-text.tsx'
import { Banner, Chips, TextFilter } from '../parts/controls.tsx'
import { Icon } from '../parts/icon.tsx'
import { RowList } from '../parts/row-list.tsx'
import { clockTime, counted } from '../parts/wording.tsx'

const SHOWN = [
  ['all', 'All'],
  ['commands', 'Commands'],
  ['problems', 'Problems'],
] as const

function LineText({ line }: { line: Line }) {
  switch (line.type) {
    case 'change': {
      const { entry, time } = line.change
      return (
        <>
          <span className="time">{clockTime(time)}</span>
          <span className="grow" title={entry?.reason}>
            <ChangeText change={line.change} />
            {entry?.reason && <span className="reason"> {entry.reason}</span>}
          </span>
          {entry && entry.status !== 'applied' && <span className="outcome">{entry.status}</span>}
          <span className="cause">{entry?.cause.by}</span>
        </>
      )
    }
    case 'started':
    case 'finished':
      return (
        <>
          <span className="time" />
          <span className="event">{line.type}</span>
          <span className="grow" title={line.life.path}>
            {line.life.node.route} <span className="quiet">{paramsInBrief(line.life.node)}</span>
          </span>
          {line.type === 'finished' && line.life.isLeaked && <span className="outcome">leaked</span>}
        </>
      )
    case 'error':
    case 'notice':
      return (
        <>
          {line.type === 'error' && <Icon name="error" />}
          <span className="grow" title={line.text}>
            {line.text}
          </span>
        </>
      )
  }
}

export function TimelineView({ panel }: { panel: Panel }) {
  const { timeline } = panel.follower
  const { change, life } = panel.choices
  const [filter, setFilter] = useState<Filter>({ text: '', show: 'all' })
  /** The selected line, where that is one of no command. */
  const [bare, setBare] = useState<Line>()
  const lines = useMemo(() => createLineFilter(filter), [filter])(timeline.lines)
  const selected = useMemo(() => {
    const first = change ? lines.findLastIndex((line) => line.type === 'change' && line.change === change) : -1
    const own =
      first < 0 || !life
        ? -1
        : lines.findLastIndex((line) => 'life' in line && line.change === change && line.life === life)
    const index = own >= 0 ? own : first >= 0 || !bare ? first : lines.lastIndexOf(bare)
    return index < 0 ? undefined : index
  }, [lines, change, life, bare])
  const lifeAt = (index: number | undefined) => {
    const line = lines[index ?? -1]
    return line && 'life' in line ? line.life : undefined
  }

  return (
    <>
      <div className="toolbar">
        <TextFilter
          label="Filter"
          value={filter.text}
          onChange={({ target }) => setFilter({ ...filter, text: target.value })}
        />
        <Chips
          label="What to show"
          options={SHOWN}
          value={filter.show}
          onChange={(show) => setFilter({ ...filter, show })}
        />
      </div>
      {timeline.dropped > 0 && (
        <Banner tone="warning">The log is full: the oldest {counted(timeline.dropped, 'command')} were dropped.</Banner>
      )}
      <RowList
        label="Timeline"
        count={lines.length}
        followsEnd
        selected={selected}
        onSelect={(index) => {
          const line = lines[index]!
          setBare('change' in line ? undefined : line)
          panel.choose({ change: 'change' in line ? line.change : undefined, life: lifeAt(index) })
        }}
        onKeyDown={({ key }) => key === 'Escape' && setBare(undefined)}
        onHover={(index) => panel.highlight(lifeAt(index))}
        rowClass={(index) => {
          const line = lines[index]!
          return `line ${line.type} ${(line.type === 'change' && line.change.entry?.status) || ''}`
        }}
      >
        {(index) => <LineText line={lines[index]!} />}
      </RowList>
    </>
  )
}
