import { use, useCallback, useRef, type DialogHTMLAttributes, type ReactNode, type SyntheticEvent } from 'react'
import type { ModalKind } from '../core/tree.ts'
import { LooksContext, NodeIdContext, useStage } from './contexts.ts'

/** What the host of a modal gets. */
export interface ModalProps {
  readonly kind: ModalKind
  /** False while what presents it is off screen, as in a hidden tab. Keep `children` mounted. */
  readonly isOpen: boolean
  /** Dismisses it, through its leave guards. */
  readonly dismiss: () => void
  readonly children: ReactNode
}

function open(dialog: HTMLDialogElement): void {
  if (dialog.open) return
  // Test environments such as jsdom have no `showModal`.
  if (dialog.showModal) dialog.showModal()
  else dialog.open = true
  // The browser picks the first control, which may be a destructive one or raise the keyboard.
  if (!document.activeElement?.hasAttribute('autofocus')) dialog.focus()
}

function isOnBackdrop(event: SyntheticEvent<HTMLElement, MouseEvent>): boolean {
  const { left, right, top, bottom } = event.currentTarget.getBoundingClientRect()
  const { clientX: x, clientY: y } = event.nativeEvent
  return event.target === event.currentTarget && (x < left || x > right || y < top || y > bottom)
}

/** The default host of every modal: the platform's dialog. An app's own host can wrap it, passing its props on. */
export function Dialog(
  props: ModalProps & Omit<DialogHTMLAttributes<HTMLDialogElement>, `on${string}` | 'open' | 'aria-label'>,
): ReactNode {
  const { kind, isOpen, dismiss, children, className = '', ...rest } = props
  const { dialogs, engine } = useStage()
  const id = use(NodeIdContext)
  const size = use(LooksContext).views.get(engine.coordinators.get(id)?.route ?? '')?.size
  const pressedBackdrop = useRef(false)
  // A first child's ref is attached before its siblings' effects run. So the content finds itself laid out and
  // focusable, and a modal within this one opens after it.
  const show = useCallback(
    (first: HTMLElement) => {
      const dialog = first.parentElement as HTMLDialogElement
      dialogs.set(id, dialog)
      open(dialog)
      return () => {
        dialogs.delete(id)
        // Unless StrictMode attaches it again at once. Left open but hidden, it would block the page.
        queueMicrotask(() => dialogs.get(id) === dialog || !dialog.open || dialog.close?.())
      }
    },
    [dialogs, id],
  )
  const request = (event: SyntheticEvent<HTMLDialogElement>) => {
    if ((event.target as Element).closest('dialog') !== event.currentTarget || event.defaultPrevented) return
    event.preventDefault()
    dismiss()
  }
  return (
    <dialog
      role={kind === 'alert' || kind === 'confirm' ? 'alertdialog' : undefined}
      tabIndex={-1}
      {...rest}
      className={`navscope-modal ${className}`.trim()}
      data-kind={kind}
      data-size={size}
      // The browser lets `cancel` be refused only once in a row, so a second Esc would pass a guard.
      onKeyDown={(event) => {
        const isForUs =
          !event.nativeEvent.isComposing && !event.currentTarget.querySelector(':popover-open:not([data-ghost])')
        if (event.key === 'Escape' && isForUs) request(event)
      }}
      onCancel={(event) => event.target === event.currentTarget && event.cancelable && request(event)}
      // Closed by the browser or a `<form method="dialog">`, but it is for the tree to say.
      onClose={({ target, currentTarget: dialog }) => {
        if (target !== dialog || dialog.open || dialogs.get(id) !== dialog) return
        open(dialog)
        if (!dialog.querySelector('dialog.navscope-modal')) dismiss()
      }}
      // A selection that is dragged out of the dialog ends in a click on it too.
      onPointerDown={(event) => (pressedBackdrop.current = isOnBackdrop(event))}
      onClick={(event) => pressedBackdrop.current && isOnBackdrop(event) && request(event)}
    >
      <span hidden ref={isOpen ? show : undefined} />
      {children}
    </dialog>
  )
}
