import { Fragment, useMemo, useState } from 'react'
import { describeIssuer, describeLocation, shownUrl, withoutBackticks } from '../../causes/describe.ts'
import type { LoggedChange } from '../model/page-log.ts'
import type { Panel } from '../model/panel.ts'
import { createLineFilter, type Filter } from '../model/timeline-filter.ts'
import type { Line } from '../model/timeline.ts'
import { paramsInBrief } from '../model/tree.ts'
import { IssuerText } from '../parts/chain.tsx'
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

/** Shows the source line that requested a change's last hop, or else who requested it. */
function CauseText({ panel, change }: { panel: Panel; change: LoggedChange }) {
  const issuer = panel.follower.timeline.causes.of(change)?.command.hops.at(-1)!.issuer
  const isBrowsers = issuer?.kind === 'browser' && issuer.name
  return (
    <span className="cause" title={issuer && withoutBackticks(describeIssuer(issuer))}>
      {(issuer && describeLocation(issuer)) ?? (isBrowsers || change.entry?.cause.by)}
    </span>
  )
}

function StillLoading({ panel }: { panel: Panel }) {
  const { agent, status, timeline } = panel.follower
  const { loading } = timeline.causes
  if (!agent || !status?.loading || !loading) return null
  return (
    <div className="loading" role="status">
      <b>Loading</b> <span className="address">{loading.hops.map(shownUrl).join(' → ')}</span>, waiting for{' '}
      {loading.waitsFor.length === 0 && 'its code, its data or a render'}
      {loading.waitsFor.map((issuer, index) => (
        <Fragment key={index}>
          {index > 0 && ', '}
          <IssuerText host={panel.host} issuer={issuer} />
        </Fragment>
      ))}
    </div>
  )
}

function LineText({ panel, line }: { panel: Panel; line: Line }) {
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
          <CauseText panel={panel} change={line.change} />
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
  /** The selected line, if it is an error or a notice, which has no change. */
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
        {(index) => <LineText panel={panel} line={lines[index]!} />}
      </RowList>
      <StillLoading panel={panel} />
    </>
  )
}
