import { enter, leave } from './visit.cjs'

const { CORPUS_CASE, WARM_UP } = process.env

/** Waits as fuite's own scenario does after each click and each Back. */
async function idle(page) {
  await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve)))
  await page.waitForNetworkIdle()
}

export async function iteration(page) {
  await enter(page, CORPUS_CASE)
  await idle(page)
  await leave(page)
  await idle(page)
}

export async function setup(page) {
  for (let visit = 0; visit < WARM_UP; visit++) await enter(page, CORPUS_CASE).then(() => leave(page))
}
