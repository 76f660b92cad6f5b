/* How the redactor's rules apply to the nodes of a picture. */
import { looksRandom } from '../../core/values/looks-random.ts'
import { childrenOf, CSS_TEXT, FILE, STATE, SVG_TYPE, type PictureNode } from '../pictures/format.ts'
import type { Redactor } from './redactor.ts'
import { RANDOM } from './rules.ts'
import { holdsSplitSecret, MASK, maskSplitSecrets } from './split-secrets.ts'

/** These hold the app's own words and numbers, in which a weak password or a struck word would turn up by chance. */
const STYLING = /^(class|type|role|d|points|transform|viewBox|width|height|[crd]?[xy][12]?|fill|stroke.*|:.*)$/
/** These link elements to each other and to styles. */
const IDENTIFIERS = /^(id|for|slot|part|href|aria-(controls|labelledby|describedby))$/
const CSS_STRING = /"(?!data:)[^"\\\n]*(?:\\.[^"\\\n]*)*"|'(?!data:)[^'\\\n]*(?:\\.[^'\\\n]*)*'/g
/** A card's security code is this short. It is too short to be looked for inside a text, but may be a whole text. */
const SHORTEST_WHOLE = 3
const SHORT_TEXT = 4

/** A page has many names such as `data-token="keyword"`. Only a value like this is taken for a secret by its name alone. */
const isCredential = (value: string) => value.length >= 8 && (RANDOM.test(value) || looksRandom(value))

/** Takes secrets out of parts. Make a new one whenever the redactor may have met another secret, as it remembers its results. */
export class PartRedactor {
  readonly #redactor: Redactor
  readonly #cleanTexts = new Map<string, string>()

  constructor(redactor: Redactor) {
    this.#redactor = redactor
  }

  /** A copy, in which nothing is shared with `node`. */
  redact(node: PictureNode): PictureNode {
    const [tag, { [STATE.secret]: secretKey, ...given }] = node
    if (tag === FILE) return this.#isCleanFile(node) ? [...node] : [FILE, {}]
    const attributes = Object.entries(given).map(([name, value]) => [
      name,
      name === 'value' && secretKey ? this.#mask(secretKey, value) : this.#attribute(name, value),
    ])
    const children = childrenOf(node).map((child) => {
      if (typeof child !== 'string') return typeof child === 'number' ? child : this.redact(child)
      return tag === CSS_TEXT ? this.#css(child) : this.#text(child)
    })
    return [tag, Object.fromEntries(attributes) as Record<string, string>, ...children]
  }

  /** The mask has one length, whatever the secret's. */
  #mask(key: string, value: string): string {
    if (isCredential(value)) this.#redactor.hide(key, value)
    return MASK.repeat(8)
  }

  #text(text: string): string {
    const { known } = this.#redactor
    const { length } = text.trim()
    if (length >= SHORTEST_WHOLE && length <= SHORT_TEXT && known.find(text.trim())?.origin === 'typed')
      return MASK.repeat(length)
    // A text of a letter or two is the beginning of a secret by chance, and to hide it would give that beginning away.
    if (length < SHORT_TEXT) return length > 0 ? known.conceal(text, 'value', 'short text') : text
    if (!this.#cleanTexts.has(text)) this.#cleanTexts.set(text, this.#redactor.text(text))
    return this.#cleanTexts.get(text)!
  }

  #attribute(name: string, value: string): string {
    const { known } = this.#redactor
    if (name === 'style') return this.#css(value)
    if (STYLING.test(name)) return known.conceal(value, 'name')
    if (IDENTIFIERS.test(name)) return known.conceal(value, 'path')
    return isCredential(value) ? this.#redactor.text(value, [name]) : this.#text(value)
  }

  /** Only a string in CSS can be shown to a reader. */
  #css(css: string): string {
    const { known } = this.#redactor
    if (known.needles.length === 0) return css
    return known.conceal(css, 'name').replace(CSS_STRING, (text) => known.conceal(text, 'value'))
  }

  /** A secret cannot be cut out of an image, so the whole image goes. `drawn` has the texts of a canvas, each on a line. */
  #isCleanFile([, { type, drawn = '' }, content]: PictureNode): boolean {
    const svg = type === SVG_TYPE && typeof content === 'string' ? content : ''
    const texts = [drawn, svg.replace(/<style[^]*?<\/style>|<[^>]*>/g, '\n')].join('\n').trim()
    const { known } = this.#redactor
    return (
      known.conceal(svg, 'name') === svg &&
      this.#redactor.text(texts) === texts &&
      !holdsSplitSecret(known.all, texts.split('\n'))
    )
  }
}

/** Clean copies of all the parts of some pictures. A secret that a late part gives away is taken out of the earlier ones too. */
export function redactParts(
  redactor: Redactor,
  parts: readonly PictureNode[],
  roots: readonly number[],
): PictureNode[] {
  const { known } = redactor
  const [copies, partRedactor, searched] = [structuredClone(parts), new PartRedactor(redactor), known.needles.length]
  maskSplitSecrets(known.all, copies, roots)
  const clean = copies.map((part) => partRedactor.redact(part))
  return known.needles.length > searched ? redactParts(redactor, clean, roots) : clean
}
