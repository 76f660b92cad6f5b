// Bundled as one script, which the extension runs first in each page of an origin that its user has inspected, recorded or replayed.
// It does nothing unless the tab is in the middle of that.
import { isFrame, joinPageAround, wholeSlot } from '../../agent/whole-page.ts'
import { attach, wasInspected } from './attachment.ts'

if (!isFrame() && (wholeSlot.isFilled() || wasInspected())) attach()
else joinPageAround()
