import { useEffect, useId, useRef, type ReactNode } from 'react'
import { alertRoute, confirmRoute, errorRoute } from '../../core/declarations/prompts.ts'
import { useCoordinator } from '../hooks.ts'
import { useTitle } from '../controls/use-title.ts'
import { view, type View, type ViewProps } from '../view.ts'

function PromptView({ params: { title, message, buttons } }: ViewProps<typeof alertRoute>): ReactNode {
  const self = useCoordinator()
  const messageId = useId()
  const root = useRef<HTMLDivElement>(null)
  useTitle(title)
  useEffect(() => {
    const element = root.current!
    if (message) element.closest('dialog')?.setAttribute('aria-describedby', messageId)
    // Focus a safe button, so that pressing Enter never triggers a destructive action.
    const safest =
      element.querySelector<HTMLElement>('[data-role=cancel]') ?? element.querySelector('button:not([data-role])')
    safest?.focus({ preventScroll: true })
  }, [message, messageId])
  const ordered = buttons.toSorted((a, b) => Number(a.role === 'cancel') - Number(b.role === 'cancel'))
  return (
    <div className="navscope-prompt" ref={root}>
      <h2>{title}</h2>
      {message && <p id={messageId}>{message}</p>}
      <div>
        {ordered.map(({ label, value, role }, index) => (
          <button key={index} type="button" data-role={role} onClick={() => self.finish(value)}>
            {label}
          </button>
        ))}
      </div>
    </div>
  )
}

const createViews = () => [alertRoute, confirmRoute, errorRoute].map((route) => view(route, PromptView))

/** The views of the ready-made prompts. Spread them into `views`. */
export const promptViews: readonly View[] = /* @__PURE__ */ createViews()
