import { useCallback, useContext, useState, type CSSProperties, type ReactNode } from 'react'
import type { Coordinator } from '../../core/coordinator.ts'
import type { Opened } from '../../core/tree/tree.ts'
import { CollapsedContext, NodeIdContext, useNodeValue } from '../contexts.ts'
import { useCoordinator } from '../hooks.ts'
import { useTitle } from './use-title.ts'

/** The props of `NavigationBar`. */
export interface NavigationBarProps {
  /** The screen's heading, which is also used for the document's title. */
  readonly title: string
  /** Drawn in the bar in place of the title's text. */
  readonly titleView?: ReactNode
  /** Shows the title large under the bar, until it scrolls away. */
  readonly large?: boolean
  /** Items after the back or close button. */
  readonly leading?: ReactNode
  readonly trailing?: ReactNode
  /** A row under the title that stays in view, such as a search field. */
  readonly accessory?: ReactNode
  /** Any CSS background. */
  readonly background?: string
  /** The accessible name of the back button. The default is "Back". */
  readonly backLabel?: string
  /** The accessible name of the close button. The default is "Close". */
  readonly closeLabel?: string
}

/**
 * Returns how a screen, or the flow that it starts, was opened. A root, a tab and a sidebar are opened together with
 * their container, so the container's value is used.
 */
function wayIn({ opened, parent }: Coordinator): Opened {
  return parent && (opened === 'root' || opened === 'tab' || opened === 'sidebar') ? wayIn(parent) : opened
}

/**
 * The bar at the top of a screen. It has a back arrow on a pushed screen, and a close button at the root of a modal.
 */
export function NavigationBar(props: NavigationBarProps): ReactNode {
  const { title, titleView, large, leading, trailing, accessory, background } = props
  const self = useCoordinator()
  const way = useNodeValue(useContext(NodeIdContext), wayIn)
  const isCollapsed = useContext(CollapsedContext)
  const closes = way === 'modal'
  const goesBack = way === 'push' || (isCollapsed && (way === 'content' || way === 'detail'))
  const [isLargeInView, setLargeInView] = useState(true)
  const watchLarge = useCallback((heading: HTMLHeadingElement) => {
    const root = heading.closest('.navscope-node')!
    const bar = heading.previousElementSibling!
    const update = () =>
      setLargeInView(heading.getBoundingClientRect().bottom - bar.getBoundingClientRect().bottom > 12)
    root.addEventListener('scroll', update, { passive: true })
    return () => root.removeEventListener('scroll', update)
  }, [])
  useTitle(title)
  const style = background ? ({ '--navscope-bar-background': background } as CSSProperties) : undefined
  const Title = large ? 'div' : 'h1'
  return (
    <>
      <div className="navscope-bar" style={style} data-large={large && isLargeInView ? '' : undefined}>
        <div className="navscope-bar-leading">
          {(closes || goesBack) && (
            <button
              type="button"
              className="navscope-bar-button"
              aria-label={closes ? (props.closeLabel ?? 'Close') : (props.backLabel ?? 'Back')}
              onClick={() => (closes ? self.dismiss() : self.back())}
            >
              <svg viewBox="0 0 24 24" width="24" height="24" fill="none" stroke="currentColor" aria-hidden>
                <path d={closes ? 'M6 6l12 12M18 6 6 18' : 'm15 5-7 7 7 7'} />
              </svg>
            </button>
          )}
          {leading}
        </div>
        <Title className="navscope-bar-title" aria-hidden={large && !titleView}>
          {titleView ?? title}
        </Title>
        <div className="navscope-bar-trailing">{trailing}</div>
      </div>
      {large && (
        <h1 className="navscope-large-title" style={style} ref={watchLarge}>
          {title}
        </h1>
      )}
      {accessory && (
        <div className="navscope-accessory" style={style}>
          {accessory}
        </div>
      )}
    </>
  )
}
