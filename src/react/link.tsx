import type { ComponentProps, ReactNode } from 'react'
import type { Target } from '../core/routes/route.ts'
import { useStage } from './contexts.ts'
import { useCoordinator } from './hooks.ts'

/** The props of `Link`. Any others go to its anchor. */
export interface LinkProps extends Omit<ComponentProps<'a'>, 'href'> {
  readonly to: Target
  /** The command that follows it. The default is `open`: present a route that declares `as`, and push any other. */
  readonly via?: 'open' | 'push' | 'present' | 'replace' | 'navigate' | 'showDetail' | 'switchTo' | 'selectTab'
}

/** An anchor to a destination. A plain click is a command; any other is left to the browser. */
export function Link({ to, via = 'open', onClick, onKeyDown, ...rest }: LinkProps): ReactNode {
  const { navigator, engine } = useStage()
  const self = useCoordinator()
  const url = navigator.urlOf(to)
  return (
    <a
      // An anchor with no address is no link to the keyboard or to a screen reader.
      {...(url === undefined ? { role: 'link', tabIndex: 0 } : { href: engine.history?.href(url) ?? url })}
      {...rest}
      onKeyDown={(event) => {
        onKeyDown?.(event)
        if (url === undefined && event.key === 'Enter' && !event.defaultPrevented) event.currentTarget.click()
      }}
      onClick={(event) => {
        onClick?.(event)
        const isModified = event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey
        const leavesPage = (rest.target && rest.target !== '_self') || event.currentTarget.hasAttribute('download')
        if (event.defaultPrevented || (url !== undefined && (isModified || leavesPage))) return
        event.preventDefault()
        self[via](typeof to === 'function' ? to() : to)
      }}
    />
  )
}
