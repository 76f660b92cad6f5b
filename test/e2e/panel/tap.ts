/** Where the control that a user would know by `name` is, once nothing moves or covers it. Runs in the page. */
function pointOf(name: string) {
  if (document.getAnimations().some((one) => one.playState === 'running')) return undefined
  const control = [...document.querySelectorAll('a, button')].findLast(
    (one) => (one.ariaLabel === name || one.textContent.includes(name)) && !one.closest('[inert]'),
  )
  control?.scrollIntoView({ block: 'nearest' })
  const box = control?.getBoundingClientRect()
  const point = box && [box.x + box.width / 2, box.y + box.height / 2]
  return point && control.contains(document.elementFromPoint(...point)) && point.join()
}

/** Clicks a control of the shop with the mouse. It takes no element handle, which would keep a screen in memory. */
export async function tap(page, name: string) {
  const find = async () => (await page.waitForFunction(pointOf, { polling: 50 }, name)).jsonValue()
  // The page may be laid out anew while the pointer moves. It presses only once the control is still under it.
  for (let point, found = await find(); point !== found; found = await find()) {
    point = found
    await page.mouse.move(...point.split(',').map(Number))
  }
  await page.mouse.down()
  await page.mouse.up()
}
