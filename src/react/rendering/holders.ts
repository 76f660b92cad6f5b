/*
 * The stylesheet lifts a dialog over the page by way of the elements that hold it. It could find them with `:has()`,
 * but the browser would then search every covered screen on each push.
 */

const MARK = 'data-navscope-holder'

const dialogs = /* @__PURE__ */ new Set<HTMLDialogElement>()
const marked: Element[] = []

/** Marks the ancestors of each dialog that is painted, one that is leaving too. Give it one that has just `opened`. */
export function markHolders(opened?: HTMLDialogElement): void {
  if (opened) dialogs.add(opened)
  for (const holder of marked.splice(0)) holder.removeAttribute(MARK)
  for (const dialog of dialogs) {
    if (!dialog.open || !dialog.isConnected) dialogs.delete(dialog)
    else for (let at = dialog.parentElement; at && at !== document.body; at = at.parentElement) marked.push(at)
  }
  for (const holder of marked) holder.setAttribute(MARK, '')
}
