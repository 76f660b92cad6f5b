import { ChromeApp } from '../../../src/automation/browser/chrome-app.ts'
import { RecordingSession } from '../../../src/automation/replay/record.ts'
import { replay } from '../../../src/recording/replay.ts'
import { planReplay } from '../../../src/recording/whole/replay-setup.ts'

export async function recordFlow(url, script) {
  const session = new RecordingSession()
  await session.run({ url, script })
  return session.recording
}

/** Replays from recorded answers. The report also has the title that the page ended with. */
export async function replayIn(chrome, recording) {
  const { replaySetup, secrets } = planReplay(recording, {})
  await chrome.setUpNextLoad(replaySetup)
  return { ...(await replay(recording, chrome.target, { secrets })), title: await chrome.page.title() }
}

export const replayAt = (url, recording) => ChromeApp.run({ url }, (chrome) => replayIn(chrome, recording))
