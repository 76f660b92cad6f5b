// Bundled as one script, which the extension runs first in each page of an origin that its user has inspected, recorded
// or replayed. The script does nothing unless the tab is still being inspected, recorded or replayed.
import { isFrame, joinPageAround, wholeSlot } from '../../agent/whole-page.ts'
import { attach, wasInspected } from './attachment.ts'

if (!isFrame() && (wholeSlot.isFilled() || wasInspected())) attach()
else joinPageAround()
