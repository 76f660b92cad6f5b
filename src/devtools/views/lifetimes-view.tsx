import { useEffect, useMemo, useState } from 'react'
import { stateOf, type Life } from '../model/page-log.ts'
import type { Panel } from '../model/panel.ts'
import { matcher } from '../model/matcher.ts'
import { labelOf, paramsInBrief } from '../model/tree.ts'
import { ColumnDivider } from '../parts/column-divider.tsx'
import { Chips, TextFilter } from '../parts/controls.tsx'
import { Icon } from '../parts/icon.tsx'
import { RowList } from '../parts/row-list.tsx'
import { duration } from '../parts/wording.tsx'

const SHOWN = [
  ['all', 'All'],
  ['running', 'Running'],
  ['uncollected', 'Not collected'],
] as const

/** Returns the current time, updated every second. */
function useClock(): number {
  const [now, setNow] = useState(Date.now)
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1_000)
    return () => clearInterval(timer)
  }, [])
  return now
}

function Waterfall({ life, from, to }: { life: Life; from: number; to: number }) {
  const { startedAt, finishedAt } = life
  const last = life.page.leftAt ?? to
  const collectedAt = life.collectedAt ?? last
  const span = (start: number, end: number) => ({
    left: `${(100 * (Math.max(start, from) - from)) / (to - from)}%`,
    width: `${(100 * Math.max(0, end - Math.max(start, from))) / (to - from)}%`,
  })
  const ran = `Ran for ${duration((finishedAt ?? last) - startedAt)}`
  return (
    <span
      className="waterfall"
      title={finishedAt ? `${ran}, then in memory for ${duration(collectedAt - finishedAt)}` : ran}
    >
      {finishedAt !== undefined && <span className="bar lingering" style={span(finishedAt, collectedAt)} />}
      <span className="bar" style={span(startedAt, finishedAt ?? last)} />
    </span>
  )
}

export function LifetimesView({ panel }: { panel: Panel }) {
  const { timeline, agent } = panel.follower
  const [text, setText] = useState('')
  const [show, setShow] = useState<(typeof SHOWN)[number][0]>('all')
  const clock = useClock()
  const matches = matcher(text)
  const isWanted = (life: Life) =>
    show === 'all' ||
    (show === 'running' ? stateOf(life) === 'running' : !!life.finishedAt && !life.collectedAt && !life.page.leftAt)
  const lives =
    text || show !== 'all' ? timeline.lives.filter((life) => isWanted(life) && matches(life.path)) : timeline.lives
  const { life: chosen } = panel.choices
  const selected = useMemo(() => (chosen ? lives.lastIndexOf(chosen) : -1), [lives, chosen])
  const from = timeline.lives[0]?.startedAt ?? 0
  const to = Math.max(timeline.now, agent ? clock : 0, from + 1)

  return (
    <>
      <div className="toolbar">
        <TextFilter label="Filter" value={text} onChange={({ target }) => setText(target.value)} />
        <Chips label="What to show" options={SHOWN} value={show} onChange={setShow} />
      </div>
      <div className="life heading">
        <span className="name">Coordinator</span>
        <ColumnDivider panel={panel} column="names" />
        <span className="state">State</span>
        <span className="took">Ran for</span>
        <span className="waterfall">
          <span>0</span>
          <span>{duration(to - from)}</span>
        </span>
      </div>
      <RowList
        label="Lifetimes"
        count={lives.length}
        followsEnd
        selected={selected < 0 ? undefined : selected}
        onSelect={(index) => panel.choose({ life: lives[index], change: undefined })}
        onHover={(index) => panel.highlight(lives[index ?? -1])}
        rowClass={(index) => `life ${stateOf(lives[index]!)}`}
      >
        {(index) => {
          const life = lives[index]!
          return (
            <>
              <span className="name" title={life.path}>
                <Icon name={life.node.kind} /> {labelOf(life.node.route, life.path.split('/').at(-2))}{' '}
                <span className="quiet">{paramsInBrief(life.node)}</span>
              </span>
              <span className="state">{stateOf(life)}</span>
              <span className="took">{duration((life.finishedAt ?? life.page.leftAt ?? to) - life.startedAt)}</span>
              <Waterfall life={life} from={from} to={to} />
            </>
          )
        }}
      </RowList>
    </>
  )
}
