import { setTimeout as delay } from 'node:timers/promises'
import type { Page } from 'puppeteer-core'
import { riskIn } from '../../sources/shared/risk.ts'

/** Of each screen, so many controls are tried. Of those that look alike, such as a table's row menus, only the first. */
const MAX_CONTROLS = 20
/** An animation that takes longer is not one of opening or closing. */
const LONGEST_MOTION = 600

type Place = { x: number; y: number; label: string; isTab: boolean }

/**
 * Runs in the page. Gives the middle of the control with this index, scrolled into sight, or null if it is covered.
 * Undefined past the last. Nothing of the page is handed out, as a handle would keep it alive.
 */
function placeOfControl(index: number): Place | null | undefined {
  const marked =
    '[aria-haspopup]:not([aria-haspopup=false]), [aria-expanded], [role=tab], summary, [popovertarget], [commandfor]'
  const unfit =
    ':disabled, [aria-disabled=true], input, a[href]:not([href^="#"]), a[href^="#/"], form button[type=submit]'
  const labelOf = (control: Element) => (control.ariaLabel ?? control.textContent ?? '').trim()
  const looks = new Map<string, Element>()
  for (const control of document.querySelectorAll(marked)) {
    const row = control.closest('tbody') ? '' : labelOf(control)
    const look = `${control.getAttribute('class')} ${row}`
    if (!looks.has(look) && control.checkVisibility() && !control.matches(unfit)) looks.set(look, control)
  }
  const control = [...looks.values()][index]
  if (!control) return undefined
  control.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' })
  const box = control.getBoundingClientRect()
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2]
  return control.contains(document.elementFromPoint(x, y))
    ? { x, y, label: labelOf(control), isTab: control.role === 'tab' }
    : null
}

/** Runs in the page. What Escape has left open: a dialog, by the button that closes it, or the control at a point. */
function placeThatCloses({ x, y }: Place): { x: number; y: number } | undefined {
  const dialog = [...document.querySelectorAll('dialog[open], [role=dialog], [role=alertdialog]')].findLast((one) =>
    one.checkVisibility(),
  )
  const closes = (button: Element) =>
    /^(close|cancel|dismiss|done|×|✕)/i.test((button.ariaLabel ?? button.textContent ?? '').trim())
  const box = [...(dialog?.querySelectorAll('button') ?? [])].find(closes)?.getBoundingClientRect()
  if (box) return { x: box.x + box.width / 2, y: box.y + box.height / 2 }
  return document.elementFromPoint(x, y)?.closest('[aria-expanded=true], details[open] > summary')
    ? { x, y }
    : undefined
}

async function comeToRest(page: Page): Promise<void> {
  const ending = page.evaluate(async () => {
    for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame)
    const finite = document.getAnimations().filter(({ effect }) => effect?.getComputedTiming().endTime !== Infinity)
    await Promise.allSettled(finite.map(({ finished }) => finished))
  })
  await Promise.race([ending, delay(LONGEST_MOTION)])
}

/** Opens and closes each menu, popover, dialog, tab and disclosure that the screen marks as such, with real input. */
export async function interact(page: Page): Promise<void> {
  const url = page.url().replace(/\?.*/, '')
  const press = async ({ x, y }: { x: number; y: number }) => {
    await page.mouse.click(x, y)
    await comeToRest(page)
  }
  for (let index = 0; index < MAX_CONTROLS && page.url().startsWith(url); index++) {
    const place = await page.evaluate(placeOfControl, index)
    if (place === undefined) break
    if (!place || riskIn(place.label)) continue
    await press(place)
    if (place.isTab) continue
    await page.keyboard.press('Escape')
    await comeToRest(page)
    const closer = await page.evaluate(placeThatCloses, place)
    if (closer) await press(closer)
  }
}
