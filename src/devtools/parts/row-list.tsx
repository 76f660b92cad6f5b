import { useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react'
import { useSize } from './use-size.ts'

const OVERSCAN = 4

interface RowListProps {
  label: string
  count: number
  rowHeight?: number
  selected?: number | undefined
  onSelect?: (index: number) => void
  onHover?: (index: number | undefined) => void
  onKeyDown?: (event: KeyboardEvent) => void
  /** Keeps the last row in view until the user scrolls away from it. */
  followsEnd?: boolean
  /** The index of a row to scroll into view whenever the index changes. Defaults to the selected row. */
  reveal?: number | undefined
  rowClass?: (index: number) => string
  children: (index: number) => ReactNode
}

/**
 * A virtual list, which renders only the visible rows. All rows have the same height, so the cost does not grow with
 * the list's length. General-purpose libraries recompute every row's position whenever a row is added.
 */
export function RowList(props: RowListProps) {
  const { label, count, rowHeight = 21, selected, onSelect, onHover, followsEnd, reveal = selected } = props
  const id = useId()
  const ref = useRef<HTMLDivElement>(null)
  const { height } = useSize(ref)
  const [scroll, setScroll] = useState({ top: 0, isAtEnd: true })
  const end = Math.max(0, count * rowHeight - height)
  // A list that has been emptied gets no scroll event if it was at its top.
  if (end === 0 && !scroll.isAtEnd) setScroll({ top: 0, isAtEnd: true })
  const sticks = followsEnd && scroll.isAtEnd && selected === undefined
  const top = sticks ? end : Math.min(scroll.top, end)

  useLayoutEffect(() => {
    // Do not scroll to `end`: the height is one frame old, and stopping short would look as if the user scrolled away.
    if (sticks) ref.current!.scrollTop = ref.current!.scrollHeight
  }, [sticks, end])

  useLayoutEffect(() => {
    const list = ref.current!
    if (reveal === undefined || !height) return
    list.scrollTop = Math.min(reveal * rowHeight, Math.max(list.scrollTop, (reveal + 1) * rowHeight - height))
  }, [reveal, rowHeight, height])

  function onKeyDown(event: KeyboardEvent): void {
    props.onKeyDown?.(event)
    if (!onSelect || event.target !== event.currentTarget) return
    const page = Math.max(1, Math.floor(height / rowHeight) - 1)
    const move = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[event.key]
    if (move === undefined || !count) return
    event.preventDefault()
    onSelect(Math.min(count - 1, Math.max(0, (selected ?? (followsEnd ? count : -1)) + move)))
  }

  const first = Math.max(0, Math.floor(top / rowHeight) - OVERSCAN)
  const shown = Math.max(0, Math.min(count - first, Math.ceil(height / rowHeight) + 2 * OVERSCAN))
  const isDrawn = selected !== undefined && selected >= first && selected < first + shown
  return (
    <div
      ref={ref}
      className="row-list"
      role={!count ? 'group' : onSelect ? 'listbox' : 'list'}
      aria-label={label}
      aria-activedescendant={isDrawn ? `${id}${selected}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onMouseLeave={() => onHover?.(undefined)}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) =>
        setScroll((last) => ({
          top: scrollTop,
          // Rows may have been added since this scroll happened, so only scrolling up stops following the end.
          isAtEnd: scrollTop >= scrollHeight - clientHeight - 2 || (last.isAtEnd && scrollTop >= last.top),
        }))
      }
    >
      <div role="none" style={{ height: count * rowHeight }}>
        {Array.from({ length: shown }, (_, offset) => first + offset).map((index) => (
          <div
            key={index}
            id={`${id}${index}`}
            className={`row ${props.rowClass?.(index) ?? ''}`}
            role={onSelect ? 'option' : 'listitem'}
            aria-selected={onSelect && index === selected}
            aria-setsize={count}
            aria-posinset={index + 1}
            style={{ top: index * rowHeight, height: rowHeight }}
            onClick={() => onSelect?.(index)}
            onMouseEnter={() => onHover?.(index)}
          >
            {props.children(index)}
          </div>
        ))}
      </div>
    </div>
  )
}
