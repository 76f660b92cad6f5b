import { setTimeout as delay } from 'node:timers/promises'
import type { Page } from 'puppeteer-core'
import { LONGEST_MOTION, MAX_CONTROLS } from '../../../leaks/limits.ts'
import { riskIn } from '../../../sources/shared/risk.ts'

interface Point {
  x: number
  y: number
}

/** `look` is the same for controls that look alike, such as a table's row menus. */
interface Control {
  look: string
  label: string
  /** A `marked` control has attributes that say that it opens something. `plain` is any other button. */
  sort: 'tab' | 'marked' | 'plain'
}

/**
 * Runs in the page. Lists the controls, the marked ones first. With `wanted`, it also scrolls that control into view
 * and returns its centre, unless it is covered. No element is returned, because a handle would keep the element alive.
 */
function findControls(wanted: string | undefined): { controls: Control[]; point?: Point } {
  const marked =
    '[aria-haspopup]:not([aria-haspopup=false]), [aria-expanded], [role=tab], summary, [popovertarget], [commandfor]'
  const unfit =
    ':disabled, [aria-disabled=true], input, a[href]:not([href^="#"]), a[href^="#/"], form button:not([type=button], [aria-haspopup], [aria-expanded])'
  const found = new Map<string, Control & { element: Element }>()
  for (const element of [...document.querySelectorAll(marked), ...document.querySelectorAll('button, [role=button]')]) {
    const label = (element.ariaLabel || element.textContent?.trim() || element.getAttribute('title') || '').trim()
    const icon = element.querySelector('svg, i')?.getAttribute('class') ?? ''
    const look = `${element.classList[0]} ${element.closest('tbody') ? '' : label} ${icon}`
    const sort = element.role === 'tab' ? 'tab' : element.matches(marked) ? 'marked' : 'plain'
    if (!found.has(look) && element.checkVisibility() && !element.matches(unfit))
      found.set(look, { look, label: `${label} ${icon}`, sort, element })
  }
  const controls = [...found.values()].map(({ element: _element, ...control }) => control)
  const { element } = found.get(wanted!) ?? {}
  if (!element) return { controls }
  element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' })
  const box = element.getBoundingClientRect()
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2]
  return element.contains(document.elementFromPoint(x, y)) ? { controls, point: { x, y } } : { controls }
}

/** Runs in the page. Counts the visible elements, except for the ripples and tooltips that pressing a button adds. */
function countShown(): number {
  const isShown = (one: Element) =>
    one.checkVisibility({ visibilityProperty: true }) &&
    !one.parentElement?.closest('button, [role=button]') &&
    !one.closest('[role=tooltip]')
  return [...document.querySelectorAll('body *')].filter(isShown).length
}

/**
 * Runs in the page. Finds the close button of a dialog that Escape left open. It takes the last match, because dialogs
 * come last in the document.
 */
function placeOfCloser(): Point | undefined {
  const closes = (button: Element) =>
    /^(close|cancel|dismiss|done|×|✕)/i.test((button.ariaLabel ?? button.textContent ?? '').trim())
  const box = [...document.querySelectorAll('button, [role=button]')]
    .findLast((one) => closes(one) && one.checkVisibility())
    ?.getBoundingClientRect()
  return box && { x: box.x + box.width / 2, y: box.y + box.height / 2 }
}

async function comeToRest(page: Page): Promise<number> {
  const ending = page.evaluate(async () => {
    for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame)
    const finite = document.getAnimations().filter(({ effect }) => effect?.getComputedTiming().endTime !== Infinity)
    await Promise.allSettled(finite.map(({ finished }) => finished))
  })
  await Promise.race([ending.catch(() => {}), delay(LONGEST_MOTION)])
  return page.evaluate(countShown)
}

/** Opens and closes the menus, dialogs, tabs and disclosures of one screen, with real input. */
export class Controls {
  /** How many controls were pressed in the first pass, and how many of them opened something. */
  readonly counts = { pressed: 0, opened: 0 }
  /** The controls that are worth pressing again. Undefined before the first pass. */
  #repeated: Control[] | undefined
  readonly #page: Page

  constructor(page: Page) {
    this.#page = page
  }

  get areRepeated(): boolean {
    return !!this.#repeated?.length
  }

  /**
   * `isOpen` returns whether the screen is still running. `reopen` opens the screen again after a control has navigated
   * away, or has opened something that does not close.
   */
  async press(isOpen: () => Promise<boolean>, reopen: () => Promise<unknown>): Promise<void> {
    const page = this.#page
    const isFirstPass = !this.#repeated
    // A screen that is still sliding in does not receive clicks.
    if (isFirstPass || this.areRepeated) await comeToRest(page)
    const all =
      this.#repeated ?? (await page.evaluate(findControls, undefined)).controls.filter(({ label }) => !riskIn(label))
    this.#repeated ??= []
    for (const control of all.slice(0, MAX_CONTROLS)) {
      const outcome = await this.#openAndClose(control, isOpen)
      if (outcome === 'left' || (outcome === 'stays' && control.sort === 'plain'))
        await reopen().then(() => comeToRest(page))
      if (!isFirstPass || outcome === 'covered') continue
      this.counts.pressed++
      if (outcome === 'closed' || (outcome === 'stays' && control.sort !== 'plain')) this.counts.opened++
      // A plain button that only changes something, such as "Add", is not repeated: the page does not return to its
      // first state.
      if (control.sort === 'plain' ? outcome === 'closed' : outcome !== 'left') this.#repeated.push(control)
    }
  }

  async #openAndClose(
    { look, sort }: Control,
    isOpen: () => Promise<boolean>,
  ): Promise<'covered' | 'left' | 'nothing' | 'closed' | 'stays'> {
    const page = this.#page
    const click = (point: Point | undefined) => (point ? page.mouse.click(point.x, point.y) : Promise.resolve())
    const { point } = await page.evaluate(findControls, look)
    if (!point) return 'covered'
    const before = await page.evaluate(countShown)
    const after = await click(point).then(() => comeToRest(page))
    if (!(await isOpen())) return 'left'
    if (sort === 'tab') return 'closed'
    if (after === before && sort === 'plain') return 'nothing'
    const closers = [
      () => page.keyboard.press('Escape'),
      () => page.evaluate(placeOfCloser).then(click),
      // A second click closes what a toggle opened, and also closes a menu, because the click is outside the menu.
      () => click(point),
    ]
    for (const close of closers)
      if ((await close().then(() => comeToRest(page))) === before) return after === before ? 'nothing' : 'closed'
    return (await isOpen()) ? 'stays' : 'left'
  }
}
