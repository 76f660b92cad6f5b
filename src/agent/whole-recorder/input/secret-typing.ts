import { pause } from '../../../bridge/clock.ts'
import type { Secret } from '../../../recording/secrets/known-secrets.ts'
import { placeholderFor } from '../../../recording/secrets/placeholders.ts'
import type { Acted, ActionLog } from './action-log.ts'
import { codeAround, secretKeyOf } from '../../page/secret-fields.ts'

/** In milliseconds. After a pause this long, the text in a secret field is treated as the complete secret. */
const TYPING_PAUSE = 1_500

/** Writes a field's text into its step, as a placeholder if it is a secret. */
export class SecretTyping {
  readonly #log: ActionLog
  /** A secret that is still being typed. */
  #typing: { acted: Acted; secret: Secret } | undefined
  /** The digits of a one-time code that have been typed into a row of boxes so far. */
  #code: Secret | undefined

  constructor(log: ActionLog) {
    this.#log = log
  }

  write(acted: Acted, field: Element, value: string): void {
    const { redactor, journal } = this.#log.recorder
    const name = value && secretKeyOf(field, value, redactor.rules)
    const before = this.#typing?.acted === acted ? this.#typing.secret : undefined
    const typing = name ? { acted, secret: this.#retype(before, name, value) } : undefined
    const code = name === 'otp' && codeAround(field)
    if (code) this.#code = this.#retype(this.#code, 'oneTimeCode', code)
    this.#typing = typing
    journal.isHeld = !!typing
    if (!typing) return this.#log.change(acted, { text: value })
    const text = placeholderFor(typing.secret.key)
    this.#log.change(acted, { text, keys: undefined, duration: undefined, selection: undefined, html: undefined })
    void pause(TYPING_PAUSE).then(() => typing === this.#typing && this.finish())
  }

  /**
   * Ends the typing of a secret. A secret that was typed before, such as a confirmed password, gets the same
   * placeholder as before.
   */
  finish(): void {
    const { redactor, journal } = this.#log.recorder
    const { acted, secret } = this.#typing ?? {}
    if (!acted || !secret || !journal.isHeld) return
    journal.isHeld = false
    const { key } = (secret.value.length > 1 && redactor.known.find(secret.value)) || secret
    journal.change(acted.entry, { text: placeholderFor(key) })
  }

  /** Replaces the known secret with the longer text. Otherwise each key press would register another secret. */
  #retype(before: Secret | undefined, name: string, value: string): Secret {
    const { known } = this.#log.recorder.redactor
    if (before && value.startsWith(before.value)) known.forget(before)
    return known.learn({ key: before?.key ?? known.newKey(name), value, origin: 'typed' })
  }
}
