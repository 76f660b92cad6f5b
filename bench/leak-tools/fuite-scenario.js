import { enter, leave } from './visit.cjs'

const { CORPUS_CASE, WARM_UP } = process.env

/** Waits as fuite's own scenario does after each click and each Back. After real input, headless Chrome may never be idle. */
export async function waitForIdle(page) {
  await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve, { timeout: 1_000 })))
  await page.waitForNetworkIdle()
}

export async function iteration(page) {
  await enter(page, CORPUS_CASE)
  await waitForIdle(page)
  await leave(page)
  await waitForIdle(page)
}

export async function setup(page) {
  for (let visit = 0; visit < WARM_UP; visit++) await enter(page, CORPUS_CASE).then(() => leave(page))
}
