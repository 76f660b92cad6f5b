import { anySpellingOf, PLACEHOLDER, placeholderFor } from '../../secrets.ts'
import type { StandIns } from '../parts.ts'
import { isCardNumber, standInFor, toBase64 } from './stand-ins.ts'

/** Unlike a word or a small number, this does not turn up by chance. */
const isTelling = (value: string) =>
  value.length >= 12 || /^\d{8,}$/.test(value) || (value.length >= 6 && /[a-z]/i.test(value) && /[^a-z ]/i.test(value))

/** A shorter secret is looked for only as a whole value. */
const SHORTEST_WORD = 4

interface Spelling {
  /** A part of it that no escaping changes, to pass over most texts quickly. */
  needle: string
  pattern: RegExp
  key: string
  isTelling: boolean
  length: number
}

function spellingOf(value: string, key: string): Spelling {
  const needle = value.split(/[^a-z\d]+/i).reduce((a, b) => (b.length > a.length ? b : a))
  const letters = Array.from(value, (one) => (/[a-z\d]/i.test(one) ? one : anySpellingOf(one))).join('')
  const source = isTelling(value) ? letters : `(?<![a-zA-Z\\d])${letters}(?![a-zA-Z\\d])`
  // A placeholder is passed over, as its key may spell a weak secret.
  const pattern = new RegExp(`${PLACEHOLDER.source}|${source}`, 'g')
  return { needle, pattern, key, isTelling: isTelling(value), length: value.length }
}

/** The secrets that have been met, so that each is taken out wherever else it turns up. */
export class Vault {
  readonly standIns: StandIns
  /** The key of each. */
  readonly known = new Map<string, string>()
  /** Those of the secrets that were learned since this list was last emptied. */
  readonly newNeedles: string[] = []
  #spellings: Spelling[] = []

  constructor(standIns: StandIns = {}, known: Iterable<[value: string, key: string]> = []) {
    this.standIns = { ...standIns }
    for (const [value, key] of known) this.#learn(value, key)
    this.newNeedles.length = 0
  }

  /** The placeholder of a secret that stands under `name`. Two secrets never share one. */
  hide(name: string, value: string, { isTyped = false, spreads = true } = {}): string {
    if (!value || value.search(PLACEHOLDER) >= 0) return this.conceal(value)
    let key = this.known.get(value)
    if (key === undefined) {
      const base = name.replace(/[^\w.-]+/g, '_').slice(0, 60) || 'secret'
      key = base
      for (let count = 2; key in this.standIns; count++) key = `${base}${count}`
      this.standIns[key] = standInFor(key, value, isTyped)
      if (spreads) this.#learn(value, key)
    }
    return placeholderFor(key)
  }

  /** `text` with none of the known secrets. In a name, such as a key or a route, only a telling one is taken for a secret. */
  conceal(text: string, isName = false): string {
    const whole = this.known.get(text)
    if (whole !== undefined && !isName) return placeholderFor(whole)
    for (const { needle, pattern, key, isTelling: tells } of this.#spellings)
      if ((tells || !isName) && text.includes(needle))
        text = text.replace(pattern, (found, placeholder?: string) => (placeholder ? found : placeholderFor(key)))
    return text
  }

  #learn(value: string, key: string): void {
    this.known.set(value, key)
    const forms = new Set([value])
    if (isCardNumber(value)) {
      const digits = value.replace(/\D/g, '')
      for (const gap of ['', ' ', '-']) forms.add(digits.replace(/\d{4}(?=\d)/g, `$&${gap}`))
    }
    if (isTelling(value)) forms.add(toBase64(new TextEncoder().encode(value)).replace(/=+$/, ''))
    const spellings = [...forms].map((form) => spellingOf(form, key))
    this.newNeedles.push(...spellings.map(({ needle }) => needle))
    // One may hold another.
    this.#spellings = [...this.#spellings, ...spellings.filter(({ length }) => length >= SHORTEST_WORD)].sort(
      (a, b) => b.length - a.length,
    )
  }
}
