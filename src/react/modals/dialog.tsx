import { useCallback, useContext, useRef, type DialogHTMLAttributes, type MouseEvent, type ReactNode } from 'react'
import { LooksContext, NodeIdContext, usePresenter } from '../contexts.ts'
import { markHolders } from '../rendering/holders.ts'
import { openDialogs, raiseShield } from './shield.ts'
import type { ModalProps } from '../view.ts'

/** The fraction of the window that a backdrop must fill to count as covering the page. Scrollbars may take the rest. */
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
  // Focus the dialog itself. The browser focuses the first control, which may be destructive or open the on-screen
  // keyboard.
  if (!document.activeElement?.hasAttribute('autofocus')) dialog.focus({ preventScroll: true })
}

function isOnBackdrop({ target, currentTarget, clientX: x, clientY: y }: MouseEvent<HTMLElement>): boolean {
  const dialog = currentTarget.firstChild as HTMLElement
  const { left, right, top, bottom } = dialog.getBoundingClientRect()
  return target === currentTarget || (target === dialog && (x < left || x > right || y < top || y > bottom))
}

/** The default host of every modal: a native `<dialog>`. An app's own host can wrap `Dialog` and pass its props on. */
export function Dialog(
  props: ModalProps & Omit<DialogHTMLAttributes<HTMLDialogElement>, `on${string}` | 'open' | 'aria-label'>,
): ReactNode {
  const { kind, isOpen, dismiss, children, className = '', ...rest } = props
  const { dialogs, engine } = usePresenter()
  const id = useContext(NodeIdContext)
  const size = useContext(LooksContext).views.get(engine.coordinators.get(id)?.route ?? '')?.size
  const pressedBackdrop = useRef(false)
  // A first child's ref is attached before its siblings' effects run. Opening the dialog here means that the content is
  // laid out and focusable when its effects run, and that a nested modal opens after this modal.
  const show = useCallback(
    (first: HTMLElement) => {
      const dialog = first.parentElement as HTMLDialogElement
      dialogs.set(id, dialog)
      openDialogs.add(dialog)
      open(dialog)
      return () => {
        dialogs.delete(id)
        openDialogs.delete(dialog)
        // Close the dialog, unless StrictMode attaches the ref again at once. An open but hidden dialog would block the
        // page.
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
      // A click dismisses only if the press also began on the backdrop, because dragging a text selection out of the
      // dialog ends in a click too. A press during the opening transition is a double tap, and is ignored.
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
        // The browser or a `<form method="dialog">` closed the dialog. Only the tree decides that, so reopen the dialog
        // and issue a dismiss command instead.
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
