/*
 * `showModal()` would put a dialog over everything and leave everything else inert, and so also the dropdowns and toasts
 * that libraries add to the body. So dialogs are opened with `show()`, and this keeps focus and screen readers in them.
 */

const LIVE_REGION = '[aria-live],[role=status],[role=alert]'
const POSITION_FOLLOWING: typeof Node.DOCUMENT_POSITION_FOLLOWING = 4

/** The open dialogs of every view in the page. */
export const openDialogs = /* @__PURE__ */ new Set<Element>()

const shielded: HTMLElement[] = []
let front: Element | undefined

/** Spares live regions and empty holders, which is where toasts appear. What joins the page later is never reached. */
function shield(element: HTMLElement): void {
  if (element.inert || element.matches(LIVE_REGION)) return
  const isWhole = element.tabIndex >= 0 || element.matches('.navscope-node,img,svg')
  if (isWhole || (element.textContent && !element.querySelector(LIVE_REGION))) {
    shielded.push(element)
    element.toggleAttribute('inert', true)
  } else for (const child of element.children) shield(child as HTMLElement)
}

/** An Esc that a dropdown has taken, or that is pressed in one, is not the dialog's. */
function cancelOnEscape(event: KeyboardEvent): void {
  const target = event.target as Element
  const isOurs = target === document.body || target.closest?.('dialog') === front
  if (event.key !== 'Escape' || event.defaultPrevented || event.isComposing || !isOurs) return
  if (front!.querySelector(':popover-open')) return
  event.preventDefault()
  front!.dispatchEvent(new Event('cancel', { cancelable: true }))
}

export function liftShield(): void {
  if (!front) return
  front = undefined
  removeEventListener('keydown', cancelOnEscape)
  // React may have hidden a node or a tab bar meanwhile.
  for (const element of shielded.splice(0))
    element.toggleAttribute('inert', element.matches('[class^=navscope][hidden]'))
}

/** Makes all that is around the frontmost dialog inert. Dialogs are painted in the order of the document. */
export function raiseShield(): void {
  liftShield()
  for (const dialog of openDialogs) {
    const isLater = !front || front.compareDocumentPosition(dialog) & POSITION_FOLLOWING
    if (isLater && dialog.isConnected && dialog.matches('[open]:not([hidden] *)')) front = dialog
  }
  if (!front) return
  addEventListener('keydown', cancelOnEscape)
  for (let inner = front; inner !== document.body && inner.parentElement; inner = inner.parentElement) {
    for (const other of inner.parentElement.children) if (other !== inner) shield(other as HTMLElement)
  }
}
