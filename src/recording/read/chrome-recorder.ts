import * as v from 'valibot'
import { isPlainObject } from '../../core/values/values.ts'
import { PAGE, type Locator } from '../whole/actions.ts'
import { Fault, quote } from './fault.ts'

const number = v.optional(v.number())
const text = v.optional(v.string())

const stepSchema = v.looseObject({
  type: v.string(),
  selectors: v.optional(v.array(v.union([v.string(), v.array(v.string())]))),
  frame: v.optional(v.array(v.number())),
  assertedEvents: v.optional(v.array(v.looseObject({ type: v.string(), url: text }))),
  ...v.entriesFromList(['visible', 'isMobile', 'hasTouch'], v.optional(v.boolean())),
  ...v.entriesFromList(['target', 'url', 'value', 'key', 'button', 'deviceType', 'operator'], text),
  ...v.entriesFromList(
    ['width', 'height', 'deviceScaleFactor', 'x', 'y', 'offsetX', 'offsetY', 'duration', 'count'],
    number,
  ),
})

type TheirStep = v.InferOutput<typeof stepSchema>
type Fields = Record<string, unknown>

const MODIFIER = /^(Alt|Control|Meta|Shift)(?:Left|Right)?$/
const CLICKS: Record<string, string | undefined> = {
  primary: 'click',
  auxiliary: 'middleClick',
  secondary: 'rightClick',
}
/** The Recorder uses Chrome's own role names. No locator can find an element by the roles that match this pattern. */
const NO_ROLE = /^(generic|none|presentation)$|[A-Z]/
/** The shortest press that counts as a hold, in milliseconds. A shorter press is an ordinary click. */
const LEAST_HOLD = 400

function isTheirs(step: unknown): boolean {
  if (!isPlainObject(step)) return false
  const { type, url, route, selectors, assertedEvents } = step
  const loadsPage = type === 'navigate' && route === undefined && /^(https?|chrome|about):/.test(String(url))
  return type === 'setViewport' || loadsPage || Array.isArray(selectors) || Array.isArray(assertedEvents)
}

export function isOfChromeRecorder(json: unknown): json is { steps: unknown[] } {
  return (
    isPlainObject(json) &&
    json.version === undefined &&
    Array.isArray(json.steps) &&
    json.steps.slice(0, 100).some(isTheirs)
  )
}

/** Converts one part of a selector. Returns undefined for an `aria` part that has no name and no usable role. */
function toLocator(selector: string, within: Locator | undefined): Locator | undefined {
  const [, sort, rest = selector] = /^(aria|text|xpath|pierce)\/(.*)$/s.exec(selector) ?? []
  const [, name, given = ''] = /^(.*?)(?:\[role="([^"]+)"\])?$/s.exec(rest)!
  const role = NO_ROLE.test(given) ? '' : given === 'image' ? 'img' : given
  if (sort === 'aria' && !role && !name) return undefined
  const ways: Record<string, Locator> = {
    aria: { ...(role && { role }), ...(name && { name }) },
    text: { partialText: rest },
    xpath: { xpath: rest },
  }
  return { ...(ways[sort ?? ''] ?? { css: rest }), ...(within && { within }) }
}

/**
 * Converts a step's selectors to a target and fallbacks. Selectors with a name come first, because a name survives a
 * change of styles. A selector with several parts passes through ancestors and shadow roots.
 */
function targetOf({ selectors = [] }: TheirStep): Fields {
  const all = selectors.flatMap((parts) => {
    const chain = [parts].flat()
    const around = chain
      .slice(0, -1)
      .reduce<Locator | undefined>((within, part) => toLocator(part, within) ?? within, undefined)
    // The click's offset is relative to the element of the last part, so an ancestor cannot replace that part.
    return toLocator(chain.at(-1) ?? '', around) ?? []
  })
  const rank = ({ name, partialText, within }: Locator) => ((name ?? within?.name) ? 0 : partialText ? 2 : 1)
  const [target = PAGE, ...fallbacks] = [...new Map(all.map((one) => [JSON.stringify(one), one])).values()].sort(
    (a, b) => rank(a) - rank(b),
  )
  return { target, ...(fallbacks.length > 0 && { fallbacks }) }
}

/**
 * Returns the range for the number of elements that the Recorder waits for. `visible: false` negates the condition.
 * Returns undefined if the condition cannot be written as a range.
 */
function boundsOf({ count = 1, operator = '>=', visible = true }: TheirStep): Fields | undefined {
  const ranges: Record<string, Fields | undefined> = visible
    ? { '>=': count === 1 ? {} : { atLeast: count }, '<=': { atMost: count }, '==': { atLeast: count, atMost: count } }
    : { '>=': count > 0 ? { atMost: count - 1 } : undefined, '<=': { atLeast: count + 1 } }
  return Object.hasOwn(ranges, operator) ? ranges[operator] : undefined
}

const addressOf = ({ pathname, search, hash }: URL) => pathname.replace(/^\/+/, '/') + search + hash

class Translation {
  readonly start: Fields = {}
  readonly steps: Fields[] = []
  readonly #held = new Set<string>()
  #origin: string | undefined

  add(step: TheirStep): void {
    if ((step.target ?? 'main') !== 'main')
      return this.#mark(`A ${step.type} in another tab or a frame of another site.`)
    this.#translate(step)
    for (const { type, url } of step.type === 'navigate' ? [] : (step.assertedEvents ?? [])) {
      const address = URL.parse(url ?? '')
      if (type !== 'navigation') this.#mark(`The Recorder's event ${quote(type)}.`)
      else if (address && address.origin !== this.#origin) this.#mark(`A visit to another site, ${address.origin}.`)
      else Object.assign(this.steps.at(-1) ?? {}, address ? { reaches: addressOf(address) } : { loads: true })
    }
  }

  #act(step: TheirStep, type: string, fields?: Fields): void {
    const frames = step.frame?.map((index) => ({ css: 'iframe', index }))
    this.steps.push({ type, ...targetOf(step), ...(frames?.length && { frames }), ...fields })
  }

  #translate(step: TheirStep): void {
    const { type, key = '' } = step
    const [, modifier] = MODIFIER.exec(key) ?? []
    switch (type) {
      case 'setViewport':
        return this.#setViewport(step)
      case 'navigate':
        return this.#navigate(step.url ?? '')
      case 'click':
      case 'doubleClick':
        return this.#click(step)
      case 'hover':
        return this.#act(step, type)
      case 'change':
        return this.#act(step, 'type', { text: step.value })
      case 'keyDown':
        if (modifier) this.#held.add(modifier)
        else this.#act(step, 'press', { key: [...this.#held, key].join('+') })
        return undefined
      case 'keyUp':
        return void this.#held.delete(modifier ?? '')
      case 'scroll':
        return this.#act(step, type, { to: { x: step.x ?? 0, y: step.y ?? 0 } })
      case 'waitForElement':
        if (step.attributes || step.properties) return this.#mark("A wait for an element's attributes or properties.")
        return boundsOf(step)
          ? this.#act(step, 'waitFor', boundsOf(step))
          : this.#mark('A wait for a number of elements to change.')
      case 'close':
        return undefined
      default:
        return this.#mark(`The Recorder's step ${quote(type)}.`)
    }
  }

  #setViewport(step: TheirStep): void {
    const { width, height, isMobile, hasTouch, deviceScaleFactor: scale = 1 } = step
    const device = isMobile || hasTouch || scale > 1 ? { isMobile, hasTouch, scale } : undefined
    if (this.steps.length === 0)
      return void Object.assign(this.start, { viewport: { width, height } }, device && { device })
    this.#act(step, 'resize', { size: { width, height } })
    if (JSON.stringify(device) !== JSON.stringify(this.start.device)) this.#mark('A change to another kind of device.')
  }

  #click(step: TheirStep): void {
    const { type, button = 'primary', offsetX: x, offsetY: y, duration = 0, deviceType } = step
    const ours =
      type === 'click' && Object.hasOwn(CLICKS, button) ? CLICKS[button] : button === 'primary' ? type : undefined
    if (!ours) return this.#mark(`A ${type} with the button ${quote(button)}.`)
    this.#act(step, ours, {
      ...(x !== undefined && y !== undefined && { position: { x, y } }),
      ...(this.#held.size > 0 && { modifiers: [...this.#held] }),
      ...(duration >= LEAST_HOLD && { hold: duration }),
      ...(deviceType === 'touch' && { isTouch: true }),
    })
  }

  #navigate(given: string): void {
    const address = URL.parse(given)
    if (!address || !/^https?:/.test(given)) return
    this.#origin ??= address.origin
    if (this.#origin !== address.origin) this.#mark(`A visit to another site, ${address.origin}.`)
    else if (this.steps.length > 0) this.steps.push({ type: 'browserLoad', url: addressOf(address) })
    else this.start.url = addressOf(address)
  }

  #mark(gap: string): void {
    const part = this.steps.at(-1) ?? this.start
    part.gaps = [...((part.gaps as string[] | undefined) ?? []), gap]
  }
}

/**
 * Converts an export of Chrome's Recorder to Navscope's format, without the app's origin. The result is not yet
 * validated.
 */
export function fromChromeRecorder(
  { steps: theirs }: { steps: unknown[] },
  placeOf: (index: number) => string,
): Fields {
  const translation = new Translation()
  for (const [index, given] of theirs.entries()) {
    const parsed = v.safeParse(stepSchema, given)
    if (!parsed.success) {
      const field = v.getDotPath(parsed.issues[0])
      throw new Fault(`${field ? `"${field}"` : 'it'} is not as Chrome's Recorder writes it.`, placeOf(index))
    }
    translation.add(parsed.output)
  }
  return { start: translation.start, steps: translation.steps }
}
