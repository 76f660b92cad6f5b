import { join } from 'node:path'
import { toHtml } from '../../recording/exports/html.ts'
import type { Recording } from '../../recording/format.ts'
import { divergenceOf } from '../../recording/pictures/divergence.ts'
import type { ReplayFailure } from '../../recording/replay.ts'
import type { Secrets } from '../../recording/secrets/placeholders.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { viewerPage } from '../browser/page-scripts.ts'
import { writeFile } from '../write-file.ts'

/** The files that show a page on which a replay has diverged. */
export interface DivergenceFiles {
  screenshot: string
  /** The recorded picture beside the page as it is now. Undefined if the recording has no picture of that step. */
  comparison?: string | undefined
}

/** Writes the `DivergenceFiles` into `folder`, with names that begin with `stem`. */
export async function saveDivergence(
  app: ChromeApp,
  { recording, secrets }: { recording: Recording; secrets: Secrets },
  failure: ReplayFailure,
  { folder, stem }: { folder: string; stem: string },
): Promise<DivergenceFiles> {
  const path = join(folder, `${stem}.step-${failure.index + 1}`)
  writeFile(`${path}.png`, await app.page.screenshot())
  const divergence = await divergenceOf(recording, failure, secrets, () => app.agent.call('takePicture', {}))
  if (divergence) writeFile(`${path}.html`, toHtml(recording, { title: stem, viewer: viewerPage(), divergence }))
  return { screenshot: `${path}.png`, comparison: divergence && `${path}.html` }
}
