import * as v from 'valibot'
import { isPlainObject } from '../../core/values.ts'
import { PAGE, type Locator } from '../whole/actions.ts'
import { Fault, quote } from './fault.ts'

const number = v.optional(v.number())
const text = v.optional(v.string())

const stepSchema = v.looseObject({
  type: v.string(),
  selectors: v.optional(v.array(v.union([v.string(), v.array(v.string())]))),
  frame: v.optional(v.array(v.unknown())),
  visible: v.optional(v.boolean()),
  ...v.entriesFromList(['target', 'url', 'value', 'key', 'button', 'operator'], text),
  ...v.entriesFromList(['width', 'height', 'x', 'y', 'count'], number),
})

type TheirStep = v.InferOutput<typeof stepSchema>
type Fields = Record<string, unknown>

const MODIFIERS = ['Alt', 'Control', 'Meta', 'Shift']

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

function toLocator(selector: string, within: Locator | undefined): Locator {
  const [, sort, rest = selector] = /^(aria|text|xpath|pierce)\/(.*)$/s.exec(selector) ?? []
  const [, name, role] = /^(.*?)(?:\[role="([^"]+)"\])?$/s.exec(rest)!
  const named = { ...(role && { role: role === 'image' ? 'img' : role }), ...(name && { name }) }
  const way =
    sort === 'aria' ? named : sort === 'text' ? { text: rest } : sort === 'xpath' ? { xpath: rest } : { css: rest }
  return { ...way, ...(within && { within }) }
}

/** A name comes first, as it outlasts a restyle. A selector in several parts leads through ancestors and shadow roots. */
function targetOf({ selectors = [] }: TheirStep): Fields {
  const all = selectors.flatMap(
    (parts) => [parts].flat().reduce<Locator | undefined>((within, part) => toLocator(part, within), undefined) ?? [],
  )
  const rank = ({ name, text: words, within }: Locator) => ((name ?? within?.name) ? 0 : words ? 2 : 1)
  const [target = PAGE, ...fallbacks] = [...new Map(all.map((one) => [JSON.stringify(one), one])).values()].sort(
    (a, b) => rank(a) - rank(b),
  )
  return { target, ...(fallbacks.length > 0 && { fallbacks }) }
}

class Translation {
  readonly start: Fields = {}
  readonly steps: Fields[] = []
  readonly #held = new Set<string>()
  #origin: string | undefined

  add(step: TheirStep): void {
    const { type, key = '', width, height } = step
    if ((step.target ?? 'main') !== 'main' || step.frame?.length)
      return this.#mark(`A ${type} in another tab or a frame was left out.`)
    const act = (ours: string, fields?: Fields) => void this.steps.push({ type: ours, ...targetOf(step), ...fields })
    switch (type) {
      case 'setViewport':
        if (this.steps.length > 0) return act('resize', { size: { width, height } })
        return void (this.start.viewport = { width, height })
      case 'navigate':
        return this.#navigate(step.url ?? '')
      case 'click':
        return act(step.button === 'secondary' ? 'rightClick' : 'click')
      case 'doubleClick':
      case 'hover':
        return act(type)
      case 'change':
        return act('type', { text: step.value })
      case 'keyDown':
        return MODIFIERS.includes(key)
          ? void this.#held.add(key)
          : act('press', { key: [...this.#held, key].join('+') })
      case 'keyUp':
        return void this.#held.delete(key)
      case 'scroll':
        return act(type, { to: { x: step.x ?? 0, y: step.y ?? 0 } })
      case 'waitForElement':
        if (step.visible === false || step.count === 0 || step.operator === '<=' || step.attributes || step.properties)
          return this.#mark('A wait for an element to go or to change was left out.')
        return act('waitFor')
      case 'close':
        return undefined
      default:
        return this.#mark(`The Recorder's step ${quote(type)} was left out.`)
    }
  }

  #navigate(given: string): void {
    if (!/^https?:/.test(given) || !URL.canParse(given)) return
    const { origin, pathname, search, hash } = new URL(given)
    const url = pathname.replace(/^\/+/, '/') + search + hash
    if ((this.#origin ??= origin) !== origin) this.#mark(`A visit to another site, ${origin}, was left out.`)
    else if (this.steps.length > 0) this.steps.push({ type: 'browserLoad', url })
    else this.start.url = url
  }

  #mark(gap: string): void {
    const part = this.steps.at(-1) ?? this.start
    part.gaps = [...((part.gaps as string[] | undefined) ?? []), gap]
  }
}

/** An export of Chrome's Recorder in our own format, still to be checked. Its origin is dropped. */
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
  return { version: 2, start: translation.start, steps: translation.steps }
}
