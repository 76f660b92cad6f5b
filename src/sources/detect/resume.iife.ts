// Bundled as one script, which the extension runs first in each page of an origin that its user has recorded or replayed.
// It does nothing unless the tab is in the middle of that.
import { enterBorrowedTab } from '../../agent/stage/borrowed-tab.ts'
import { isFrame, wholeSlot, type WholePage } from '../../agent/whole-page.ts'
import { WHOLE_PAGE } from '../../bridge/page-symbols.ts'
import { enforceInPage } from '../../network/enforce-in-page.ts'
import { attach } from './attachment.ts'

/** `frameElement` is null in a frame of another origin, whose storage is none of the app's. */
function joinReplayAround(): void {
  let outermost: Window = window
  while (outermost.frameElement && !(Symbol.for(WHOLE_PAGE) in outermost)) outermost = outermost.parent
  const { loan, stage } = (Reflect.get(outermost, Symbol.for(WHOLE_PAGE)) ?? {}) as Partial<WholePage>
  if (!loan || !stage) return
  enterBorrowedTab(loan, stage, () => {})
  enforceInPage(
    () => loan.policy,
    () => {},
  )
}

if (isFrame()) joinReplayAround()
else if (wholeSlot.isFilled()) attach()
