import { PERIOD } from '../../../leaks/limits.ts'
import { isWhole, type Recording, type Step } from '../../../recording/format.ts'
import { LOOKAHEAD } from '../../../recording/replay.ts'
import { givingSecrets } from '../../../recording/secrets/giving-secrets.ts'
import type { Secrets } from '../../../recording/secrets/placeholders.ts'
import type { ChromeApp } from '../../browser/chrome-app.ts'
import { counted } from '../../plain-text.ts'
import { stay, type Scenario } from './scenario.ts'

/** The steps of a recording from one page load to the next, with the app's URL at their start. */
export interface Stretch {
  steps: Step[]
  url: string
}

/** With its recorded random seed, each repeat would generate the same ids, and hide a collection that grows by id. */
const withoutSeed = ({ seed: _seed, errors: _errors, ...step }: Step) => step as Step

/** A scenario that repeats a stretch of a recording in the same page, with its recorded responses. */
export function recordedSteps(app: ChromeApp, recording: Recording, stretch: Stretch, secrets: Secrets = {}) {
  const target = givingSecrets(app.target, secrets)
  let steps = stretch.steps.map(withoutSeed)
  const texts: string[] = []
  const scenario: Scenario = {
    name: 'the recorded steps',
    kind: 'actions',
    route: app.leaks.ledger.shown().at(-1)?.route ?? '',
    leave: stay,
    async run(enter) {
      const start = isWhole(recording) ? {} : (recording.start ?? {})
      let { path } = await (isWhole(recording) && stretch.url
        ? target.run({ type: 'openLink', url: stretch.url, force: true }, [])
        : target.begin(start, isWhole(recording) ? [] : steps.slice(0, LOOKAHEAD)))
      await app.rewind(steps[0]!)
      const taken: Step[] = []
      let text = ''
      for (const [index, step] of steps.entries()) {
        await enter(path.split('/').at(-1)!)
        const result = await target.run(step, steps.slice(index + 1, index + 1 + LOOKAHEAD))
        // A step such as signing in cannot be taken twice. Drop it, so that later repeats do not wait for it.
        if (result.status !== 'rejected') taken.push(step)
        path = result.path
        text += await app.page.evaluate(() => document.body.innerText)
      }
      await target.end()
      if (taken.length > 0) steps = taken
      texts.push(text)
      scenario.addsContent = new Set(texts.slice(-PERIOD)).size === PERIOD
      texts.splice(0, texts.length - PERIOD)
    },
  }
  const notes = () => {
    const lost = stretch.steps.length - steps.length
    return lost > 0
      ? [
          `${counted(lost, 'step')} of ${stretch.steps.length} could not be taken again in the same page, so what grows by those was not seen.`,
        ]
      : []
  }
  return { scenario, notes }
}
