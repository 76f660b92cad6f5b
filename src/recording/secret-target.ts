import type { Step } from './format.ts'
import type { ReplayOptions, ReplayTarget, StepResult } from './replay.ts'
import { withoutSecrets, withSecrets } from './secrets.ts'
import { changeJsonText } from './whole/secrets/json-text.ts'

/**
 * `target`, for steps that hold placeholders. It is given the secrets, and they are taken out of all that it says. The
 * app cannot be left to do that: it knows a secret by its key, and a step can put one anywhere.
 */
export function givingSecrets(target: ReplayTarget, secrets: ReplayOptions['secrets'] = {}): ReplayTarget {
  if (!Object.keys(secrets).length) return target
  const reveal = <T>(value: T) => withSecrets(value, secrets)
  const conceal = (text: string) => withoutSecrets(text, secrets)

  function rethrow(thrown: unknown): never {
    if (thrown instanceof Error)
      Object.assign(thrown, { message: conceal(thrown.message), stack: thrown.stack && conceal(thrown.stack) })
    throw thrown
  }

  async function concealed(step: Promise<StepResult>): Promise<StepResult> {
    const { reason, errors, ...result } = await step.catch(rethrow)
    const { unanswered, ledTo, url } = result
    if (unanswered) result.unanswered = unanswered.map(conceal)
    if (result.missed) result.missed = conceal(result.missed)
    if (url) result.url = conceal(url)
    if (ledTo)
      result.ledTo = JSON.parse(
        changeJsonText(JSON.stringify(ledTo), (text, { isKey, isNumber }) =>
          isKey || isNumber ? text : conceal(text),
        ),
      ) as Step[]
    return { ...result, reason: reason && conceal(reason), errors: errors.map(conceal) }
  }

  return {
    async check(steps) {
      const fault = await target.check(reveal(steps)).catch(rethrow)
      return fault && { ...fault, reason: conceal(fault.reason) }
    },
    begin: (start, upcoming) => concealed(target.begin(reveal(start), reveal(upcoming))),
    run: (step, upcoming) => concealed(target.run(reveal(step), reveal(upcoming))),
    end: () => concealed(target.end()),
  }
}
