/*
 * To raise a dialog above the page, the stylesheet must style the dialog's ancestors (its "holders"), so they are
 * marked with an attribute. `:has()` could find them, but the browser would then search every covered screen on each
 * push.
 */

const MARK = 'data-navscope-holder'

const dialogs = /* @__PURE__ */ new Set<HTMLDialogElement>()
const marked: Element[] = []

/**
 * Marks the ancestors of each open dialog, including a dialog that is animating out. Pass a newly opened dialog as
 * `opened`.
 */
export function markHolders(opened?: HTMLDialogElement): void {
  if (opened) dialogs.add(opened)
  for (const holder of marked.splice(0)) holder.removeAttribute(MARK)
  for (const dialog of dialogs) {
    if (!dialog.open || !dialog.isConnected) dialogs.delete(dialog)
    else for (let at = dialog.parentElement; at && at !== document.body; at = at.parentElement) marked.push(at)
  }
  for (const holder of marked) holder.setAttribute(MARK, '')
}
