import type { Overlay } from '../../recording/whole/parts.ts'
import { selectAll } from './page-queries.ts'

const SELECTORS: Record<Overlay, string> = {
  dialog: '[role=dialog], dialog[open]:not([role])',
  alertdialog: '[role=alertdialog]',
  menu: '[role=menu]',
  listbox: '[role=listbox]',
}

/**
 * Returns the kinds of overlay that the page shows. An overlay that is still fading out may take the focus back, and so
 * close the next overlay.
 */
export const shownOverlays = () =>
  (Object.keys(SELECTORS) as Overlay[]).filter((role) =>
    selectAll(SELECTORS[role]).some((one) => one.checkVisibility({ visibilityProperty: true })),
  )
