/*
 * `showModal()` would put a dialog above everything else and make everything else inert, including the dropdowns and
 * toasts that libraries add to the body. So dialogs are opened with `show()`, and this module keeps the focus and
 * screen readers inside the dialog by making the elements around it inert (the "shield").
 */

const LIVE_REGION = '[aria-live],[role=status],[role=alert]'
const POSITION_FOLLOWING: typeof Node.DOCUMENT_POSITION_FOLLOWING = 4

/** The open dialogs of every view in the page. */
export const openDialogs = /* @__PURE__ */ new Set<Element>()

const shielded: HTMLElement[] = []
let front: Element | undefined

/**
 * Makes `element` inert, except for live regions and empty containers, where toasts appear. Elements that are added to
 * the page later are not affected.
 */
function shield(element: HTMLElement): void {
  if (element.inert || element.matches(LIVE_REGION)) return
  const isWhole = element.tabIndex >= 0 || element.matches('.navscope-node,img,svg')
  if (isWhole || (element.textContent && !element.querySelector(LIVE_REGION))) {
    shielded.push(element)
    element.toggleAttribute('inert', true)
  } else for (const child of element.children) shield(child as HTMLElement)
}

/** Cancels the front dialog on Esc, unless a dropdown has handled the key or the key was pressed inside a dropdown. */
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
  // If React has hidden a node or a tab bar in the meantime, that element must stay inert.
  for (const element of shielded.splice(0))
    element.toggleAttribute('inert', element.matches('[class^=navscope][hidden]'))
}

/**
 * Makes everything around the frontmost dialog inert. Dialogs are painted in document order, so the last is in front.
 */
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
