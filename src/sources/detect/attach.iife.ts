// Bundled as one script, which the CLI, the Playwright fixture and the panel put into a page.
import { attach } from './attachment.ts'

attach()
