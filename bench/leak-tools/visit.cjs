// One visit to a screen of the libraries' corpus, as every tool makes it. It takes no element handle, which would hold the element.

const has = (page, selector) => page.waitForFunction((selector) => !!document.querySelector(selector), {}, selector)
const pause = (page) => page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 150)))

/** With real input, as some widgets ignore a scripted click. */
async function press(page, selector) {
  const box = await page.evaluate(
    (selector) => document.querySelector(selector)?.getBoundingClientRect().toJSON(),
    selector,
  )
  if (box) await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2)
  if (box) await pause(page)
  return !!box
}

exports.enter = async (page, path) => {
  await has(page, 'li a')
  await page.evaluate((path) => document.querySelector(`a[href="${path}"]`).click(), path)
  await has(page, '[data-case]')
  await pause(page)
  if ((await press(page, '#open')) && !(await press(page, '#close'))) await page.keyboard.press('Escape')
}

exports.leave = async (page) => {
  await page.evaluate(() => history.back())
  await has(page, 'li a')
  await pause(page)
}
