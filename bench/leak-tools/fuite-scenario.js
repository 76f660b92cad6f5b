import { enter, leave } from './user.cjs'

/** Waits as fuite's own scenario does after each click and each Back. */
async function idle(page) {
  await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve)))
  await page.waitForNetworkIdle()
}

export async function iteration(page) {
  await enter(page, process.env.CORPUS_CASE)
  await idle(page)
  await leave(page, process.env.CORPUS_CASE)
  await idle(page)
}
