// What a user does with one case of the corpus, under every tool. It takes no element handle, which would hold the element.

const click = (page, selector) => page.evaluate((selector) => document.querySelector(selector).click(), selector)

exports.enter = async (page, name) => {
  await page.waitForFunction(() => !!document.querySelector('li a'))
  await click(page, `a[href="/cases/${name}"]`)
  await page.waitForFunction((name) => !!document.querySelector(`[data-route=${name}]`), {}, name)
}

exports.leave = async (page, name) => {
  // This case leaks only when it is left by its own button.
  if (name === 'ownList') await click(page, '[data-route=ownList] > button')
  else await page.evaluate(() => history.back())
  await page.waitForFunction(
    (name) => location.pathname === '/' && !document.querySelector(`[data-route=${name}]`),
    {},
    name,
  )
}
