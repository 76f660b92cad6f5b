import type { Step } from '../format.ts'
import type { ReplayTarget } from '../replay-target.ts'
import { isAction } from '../whole/actions.ts'
import { redactedKeys, withSecrets, type Secrets } from './placeholders.ts'
import { Redactor } from './redactor.ts'

/** A redactor that knows the secrets which a replay was given. */
export function redactorFor(secrets: Secrets = {}): Redactor {
  const redactor = new Redactor()
  for (const [key, value] of Object.entries(secrets)) if (value) redactor.known.learn({ key, value, origin: 'given' })
  return redactor
}

/** The app may check such a secret key by key. A card's fields are filled at once, as their masks add signs of their own. */
const TYPED_SECRET = /\[redacted:(?!card|cvc|expiry)/

/**
 * A step as the page is to take it. What it should lead to keeps its placeholders, which fit any text. A redacted word of
 * its target may be in the app's own code, where no stand-in takes its place, so the target gains ways that do without the word.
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
 * `target`, for steps that hold placeholders. It is given the secrets, and they are taken out of all that it says. The
 * page cannot be left to do that: it knows a secret by its key, and a step can put one anywhere.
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
