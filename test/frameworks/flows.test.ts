import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ChromeApp } from '../../src/automation/browser/chrome-app.ts'
import { Session } from '../../src/automation/replay/record.ts'
import { describeStep } from '../../src/recording/describe.ts'
import { recordedErrors } from '../../src/recording/page-errors.ts'
import { readRecording } from '../../src/recording/read.ts'
import { replay } from '../../src/recording/replay.ts'
import { planReplay } from '../../src/recording/whole/staging.ts'
import { writeRecording } from '../../src/recording/write.ts'
import { makeProject } from '../e2e/whole/project.ts'
import { FLOWS, RandomSecret, UNJUDGED } from './flows/flows.js'
import { serveFlows } from './flows/serve-flows.ts'

const BUG = 'Error: The planted bug'
/** To see that no flow is flaky: RUNS=10. */
const RUNS = Number(process.env.RUNS ?? 1)

let app, chrome, project, closeChrome
const recordings = {}

beforeAll(async () => {
  project = makeProject({ extension: true })
  app = await serveFlows()
  chrome = await new Promise((resolve, reject) => {
    const keepOpen = (opened) => new Promise((close) => ((closeChrome = close), resolve(opened)))
    ChromeApp.run({ url: `${app.url}Typo` }, keepOpen).catch(reject)
  })
})

afterAll(async () => {
  closeChrome?.()
  await app?.close()
  project?.remove()
})

async function record(name, flow) {
  const session = new Session()
  Object.assign(app, { isDown: false, isFixed: false, counts: {} })
  await session.run({ url: app.url + name, script: (page) => flow(page, app) })
  app.isDown = true
  project.write(`${name}.json`, writeRecording(session.recording))
  recordings[name] = readRecording(project.text(`${name}.json`), name)
  if (process.env.DUMP) console.log(project.text(`${name}.json`))
  expect(recordedErrors(recordings[name])).toEqual([BUG])
  return recordings[name]
}

async function replayOn(twin, recording) {
  const { staging, secrets } = planReplay(recording, {})
  Object.assign(app, { isFixed: twin === 'fixed', reached: [] })
  await chrome.stageNext(staging)
  const report = await replay(recording, chrome.target, { secrets })
  expect(app.reached).toEqual([])
  const output = await chrome.page.evaluate(() => document.querySelector('output')?.textContent)
  return { ...report, output, title: await chrome.page.title() }
}

test.for(Object.keys(FLOWS))(
  '%s reproduces with the backend down, and passes on its fixed twin',
  { repeats: RUNS - 1 },
  async (name) => {
    const recording = await record(name, FLOWS[name])
    const broken = await replayOn('broken', recording)
    expect(broken, JSON.stringify(broken)).toMatchObject({ reproduced: true, actual: BUG })
    const fixed = await replayOn('fixed', recording)
    expect(fixed, JSON.stringify(fixed)).toMatchObject({ status: 'passed', title: 'reached' })
  },
)

test.for(Object.keys(UNJUDGED))('%s could not be judged, and the gap is named', { repeats: RUNS - 1 }, async (name) => {
  const [gap, flow] = UNJUDGED[name]
  expect(await replayOn('broken', await record(name, flow))).toMatchObject({
    status: 'could-not-judge',
    actual: expect.stringContaining(gap),
  })
})

test('a secret that was made from Math.random takes the seeds with it', async () => {
  const recording = await record('RandomSecret', RandomSecret)
  expect(project.text('RandomSecret.json')).not.toContain('"seed"')
  expect(await replayOn('broken', recording)).toMatchObject({ reproduced: true })
  expect(await replayOn('fixed', recording)).toMatchObject({
    status: 'could-not-judge',
    actual: expect.stringContaining('Math.random'),
  })
})
