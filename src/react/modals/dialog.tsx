import { useCallback, useContext, useRef, type DialogHTMLAttributes, type MouseEvent, type ReactNode } from 'react'
import { LooksContext, NodeIdContext, usePresenter } from '../contexts.ts'
import { markHolders } from '../rendering/holders.ts'
import { openDialogs, raiseShield } from './shield.ts'
import type { ModalProps } from '../view.ts'

/** The share of the window that a backdrop fills at least. Scrollbars may take the rest. */
const COVERS = 0.8

function cover(dialog: HTMLDialogElement): void {
  markHolders(dialog)
  raiseShield()
}

function open(dialog: HTMLDialogElement): void {
  if (dialog.open) return cover(dialog)
  // Test environments such as jsdom have no `show`.
  if (dialog.show) dialog.show()
  else dialog.open = true
  // With no stylesheet, or inside a transformed element of the page, only the top layer can cover the page.
  const { offsetWidth, offsetHeight } = dialog.parentElement!
  if (dialog.showModal && offsetWidth * offsetHeight < innerWidth * innerHeight * COVERS) {
    dialog.close()
    dialog.showModal()
  }
  cover(dialog)
  // The browser picks the first control, which may be a destructive one or raise the keyboard.
  if (!document.activeElement?.hasAttribute('autofocus')) dialog.focus({ preventScroll: true })
}

function isOnBackdrop({ target, currentTarget, clientX: x, clientY: y }: MouseEvent<HTMLElement>): boolean {
  const dialog = currentTarget.firstChild as HTMLElement
  const { left, right, top, bottom } = dialog.getBoundingClientRect()
  return target === currentTarget || (target === dialog && (x < left || x > right || y < top || y > bottom))
}

/** The default host of every modal: the platform's dialog. An app's own host can wrap it, passing its props on. */
export function Dialog(
  props: ModalProps & Omit<DialogHTMLAttributes<HTMLDialogElement>, `on${string}` | 'open' | 'aria-label'>,
): ReactNode {
  const { kind, isOpen, dismiss, children, className = '', ...rest } = props
  const { dialogs, engine } = usePresenter()
  const id = useContext(NodeIdContext)
  const size = useContext(LooksContext).views.get(engine.coordinators.get(id)?.route ?? '')?.size
  const pressedBackdrop = useRef(false)
  // A first child's ref is attached before its siblings' effects run. So the content finds itself laid out and
  // focusable, and a modal within this one opens after it.
  const show = useCallback(
    (first: HTMLElement) => {
      const dialog = first.parentElement as HTMLDialogElement
      dialogs.set(id, dialog)
      openDialogs.add(dialog)
      open(dialog)
      return () => {
        dialogs.delete(id)
        openDialogs.delete(dialog)
        // Unless StrictMode attaches it again at once. Left open but hidden, it would block the page.
        queueMicrotask(() => {
          raiseShield()
          if (!openDialogs.has(dialog) && !dialog.closest('[data-ghost]')) dialog.close?.()
          markHolders()
        })
      }
    },
    [dialogs, id],
  )
  return (
    <div
      className="navscope-backdrop"
      // A selection that is dragged out of the dialog ends in a click on it too. A tap while it opens is a double tap.
      onPointerDown={(event) => {
        pressedBackdrop.current = isOnBackdrop(event) && !dialogs.get(id)?.dataset.motion
      }}
      onMouseDown={(event) => isOnBackdrop(event) && event.preventDefault()}
      onClick={(event) => pressedBackdrop.current && isOnBackdrop(event) && dismiss()}
    >
      <dialog
        role={kind === 'alert' || kind === 'confirm' ? 'alertdialog' : undefined}
        tabIndex={-1}
        {...rest}
        className={`navscope-modal ${className}`.trim()}
        data-kind={kind}
        data-size={size}
        onCancel={(event) => {
          if (event.target !== event.currentTarget || !event.cancelable) return
          event.preventDefault()
          dismiss()
        }}
        // Closed by the browser or a `<form method="dialog">`, but it is for the tree to say.
        onClose={({ target, currentTarget: dialog }) => {
          if (target !== dialog || dialog.open || dialogs.get(id) !== dialog) return
          open(dialog)
          if (!dialog.querySelector('dialog.navscope-modal')) dismiss()
        }}
      >
        <span hidden ref={isOpen ? show : undefined} />
        {children}
      </dialog>
    </div>
  )
}
