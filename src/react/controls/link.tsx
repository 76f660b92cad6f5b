import type { ComponentProps, ReactNode } from 'react'
import type { CommandOptions } from '../../core/commands/command.ts'
import { prefixOf } from '../../core/routes/links.ts'
import type { Target } from '../../core/routes/destination.ts'
import { escapeText } from '../../core/routes/url-pattern.ts'
import { usePresenter } from '../contexts.ts'
import { useCoordinator } from '../hooks.ts'

/** The props of `Link`. Any other props are passed to its `<a>` element. */
export interface LinkProps extends Omit<ComponentProps<'a'>, 'href'>, CommandOptions {
  readonly to: Target
  /**
   * The command that a click issues. The default is `open`, which presents a route that declares `as` and pushes any
   * other route.
   */
  readonly via?: 'open' | 'push' | 'present' | 'replace' | 'navigate' | 'showDetail' | 'switchTo' | 'selectTab'
}

/** A link to a destination. A plain click issues a command, and any other click is left to the browser. */
export function Link({
  to,
  via = 'open',
  transition,
  animated,
  fragment,
  onClick,
  onKeyDown,
  ...rest
}: LinkProps): ReactNode {
  const { navigator, engine } = usePresenter()
  const self = useCoordinator()
  const url = navigator.urlOf(to)
  const hrefOf = (own: string) =>
    (engine.history?.bar.hrefOf(own) ?? prefixOf(engine.options.links?.base) + own) +
    (fragment ? `#${escapeText(fragment)}` : '')
  return (
    <a
      // Without an `href`, an `<a>` is not a link for the keyboard or for a screen reader.
      {...(url === undefined ? { role: 'link', tabIndex: 0 } : { href: hrefOf(url) })}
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
        // Opening the current screen again would be rejected as a double tap, so only jump to the fragment.
        if (fragment && url === navigator.url()) return void self.dispatch({ type: 'setParams', params: {}, fragment })
        const options = Object.entries({ transition, animated, fragment }).filter(([, value]) => value !== undefined)
        self[via](typeof to === 'function' ? to() : to, Object.fromEntries(options))
      }}
    />
  )
}
