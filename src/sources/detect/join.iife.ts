// Bundled as one script, which the CLI and the Playwright helpers put into the frames and popups of a page that is
// being recorded or replayed.
import { joinPageAround } from '../../agent/whole-page.ts'

joinPageAround()
