/* How the redactor's rules apply to the nodes of a picture. */
import { looksRandom } from '../../core/values/looks-random.ts'
import { childrenOf, CSS_TEXT, FILE, STATE, SVG_TYPE, type PictureNode } from '../pictures/format.ts'
import type { Redactor } from './redactor.ts'
import { RANDOM } from './rules.ts'
import { holdsSplitSecret, MASK, maskSplitSecrets } from './split-secrets.ts'

/**
 * These attributes hold the app's own words and numbers, which could match a weak password or a struck-out word by
 * chance.
 */
const STYLING = /^(class|type|role|d|points|transform|viewBox|width|height|[crd]?[xy][12]?|fill|stroke.*|:.*)$/
/** These attributes link elements to each other and to styles. */
const IDENTIFIERS = /^(id|for|slot|part|href|aria-(controls|labelledby|describedby))$/
const CSS_STRING = /"(?!data:)[^"\\\n]*(?:\\.[^"\\\n]*)*"|'(?!data:)[^'\\\n]*(?:\\.[^'\\\n]*)*'/g
/**
 * The length of a card's security code. A secret this short is not searched for inside a text, but is masked if it is
 * the whole text.
 */
const SHORTEST_WHOLE = 3
const SHORT_TEXT = 4

/**
 * Pages have many attributes such as `data-token="keyword"`. So an attribute's name makes its value a secret only if
 * the value also looks like a credential.
 */
const isCredential = (value: string) => value.length >= 8 && (RANDOM.test(value) || looksRandom(value))

/**
 * Redacts the parts of pictures. It caches its results, so create a new instance whenever the redactor may have learned
 * another secret.
 */
export class PartRedactor {
  readonly #redactor: Redactor
  readonly #cleanTexts = new Map<string, string>()

  constructor(redactor: Redactor) {
    this.#redactor = redactor
  }

  /** Returns a redacted deep copy of `node`. */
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

  /** The mask has a fixed length, so it does not reveal the length of the secret. */
  #mask(key: string, value: string): string {
    if (isCredential(value)) this.#redactor.hide(key, value)
    return MASK.repeat(8)
  }

  #text(text: string): string {
    const { known } = this.#redactor
    const { length } = text.trim()
    if (length >= SHORTEST_WHOLE && length <= SHORT_TEXT && known.find(text.trim())?.origin === 'typed')
      return MASK.repeat(length)
    // A very short text may equal the beginning of a secret by chance, and hiding it would reveal that beginning.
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

  /**
   * A quoted string can appear on the screen, as `content`, so it is searched for all known secrets. Elsewhere in CSS,
   * only a secret that cannot be mistaken for a name is replaced.
   */
  #css(css: string): string {
    const { known } = this.#redactor
    if (known.needles.length === 0) return css
    return known.conceal(css, 'name').replace(CSS_STRING, (text) => known.conceal(text, 'value'))
  }

  /**
   * Whether an image contains no secret. A secret cannot be cut out of an image, so the caller drops the whole image.
   * `drawn` holds the texts that were drawn on a canvas, one per line.
   */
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

/**
 * Returns redacted copies of all parts. A secret that is discovered in a later part is also removed from the earlier
 * parts.
 */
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
