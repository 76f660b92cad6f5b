import type { Step } from '../format.ts'
import type { ReplayTarget } from '../replay-target.ts'
import { isAction } from '../whole/actions.ts'
import { redactedKeys, withSecrets, type Secrets } from './placeholders.ts'
import { Redactor } from './redactor.ts'

/** Creates a redactor that knows the secrets given to a replay. */
export function redactorFor(secrets: Secrets = {}): Redactor {
  const redactor = new Redactor()
  for (const [key, value] of Object.entries(secrets)) if (value) redactor.known.learn({ key, value, origin: 'given' })
  return redactor
}

/**
 * Matches a secret that must be typed key by key, because the app may check it on each key. Card fields are filled in
 * at once instead, because their input masks add characters.
 */
const TYPED_SECRET = /\[redacted:(?!card|cvc|expiry)/

/**
 * Returns a step with its secrets filled in, ready for the page. The expected outcome keeps its placeholders, which
 * match any text. A redacted word in the target may be hard-coded in the app, where no stand-in replaces it, so the
 * target gets fallback locators that do not need the word.
 */
export function stepWithSecrets(step: Step, secrets: Secrets): Step {
  const { expect, ledTo, errors } = step
  const filled = {
    ...withSecrets(step, secrets),
    ...(expect && { expect }),
    ...(!!ledTo && { ledTo }),
    ...(errors && { errors }),
  }
  if (isAction(step) && step.type === 'type' && !step.keys && TYPED_SECRET.test(step.text))
    Object.assign(filled, { keys: [withSecrets(step.text, secrets)], selection: undefined })
  if (!isAction(step) || !isAction(filled) || redactedKeys(step.target).length === 0) return filled
  return { ...filled, fallbacks: [...(filled.fallbacks ?? []), step.target, ...(step.place ? [step.place] : [])] }
}

/**
 * Wraps `target` so that secrets are filled into the steps and redacted from all results and errors. The page cannot do
 * this redaction itself: it recognises a secret by its key, and a step can put a secret anywhere.
 */
export function givingSecrets(target: ReplayTarget, secrets: Secrets = {}): ReplayTarget {
  if (!Object.keys(secrets).length) return target
  const redactor = redactorFor(secrets)
  const reveal = (steps: Step[]) => steps.map((step) => stepWithSecrets(step, secrets))
  const redacted = <Result>(call: Promise<Result>) =>
    call.then(
      (result) => redactor.part(result),
      (thrown: unknown) => {
        if (!(thrown instanceof Error)) throw thrown
        throw Object.assign(thrown, {
          message: redactor.text(thrown.message),
          stack: redactor.text(thrown.stack ?? ''),
        })
      },
    )
  return {
    check: (steps) => redacted(target.check(reveal(steps))),
    begin: (start, upcoming) => redacted(target.begin(withSecrets(start, secrets), reveal(upcoming))),
    run: (step, upcoming) => redacted(target.run(stepWithSecrets(step, secrets), reveal(upcoming))),
    end: () => redacted(target.end()),
  }
}
