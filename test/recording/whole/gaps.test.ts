import { expect, test } from 'vitest'
import { recordedGaps } from '../../../src/recording/gaps.ts'
import { replay } from '../../../src/recording/replay.ts'
import { navigationOf } from '../../../src/recording/whole/navigation-of.ts'

const click = (more?) => ({ type: 'click', target: { text: 'Go' }, ...more })
const [gap, bug] = [{ gaps: ['A frame.'] }, { errors: ['Error: Bug'] }]

/** An app in which each step goes as `results` say, by its index. */
function replayWith(steps, results = {}, options?) {
  const resultOf = (more?) => Promise.resolve({ status: 'applied', path: '', errors: [], ...more })
  let index = 0
  const app = {
    check: async () => undefined,
    begin: () => resultOf(),
    run: () => resultOf(results[index++]),
    end: () => resultOf(),
  }
  return replay({ steps, answers: [] }, app, options)
}

test.each([
  ['before the bug', [click(gap), click(bug)], {}],
  ['at the bug', [click({ ...gap, ...bug })], {}],
  ['anywhere, if the bug threw no error', [click(), click(gap)], {}],
  ['of the replay itself', [click(), click(bug)], { 0: gap }],
  ['before a divergence', [click(gap), click()], { 1: { status: 'rejected', reason: 'No target.' } }],
  ['before a new error', [click(gap), click(bug)], { 1: { errors: ['Error: Other'] } }],
])('a gap %s is named, and the replay could not judge', async (_, steps, results) => {
  expect(await replayWith(steps, results)).toMatchObject({
    status: 'could-not-judge',
    message: expect.stringContaining('A frame.'),
  })
})

test('a gap after the bug does not count, nor one that is ignored', async () => {
  expect(await replayWith([click(bug), click(gap)])).toEqual({ status: 'passed' })
  const ignoresError = (text) => text.includes('frame')
  expect(await replayWith([click(gap), click(bug)], {}, { ignoresError })).toEqual({ status: 'passed' })
})

test('the commands of a whole recording have a gap where the error came of an action alone', () => {
  expect(recordedGaps(navigationOf({ steps: [click(bug)], answers: [] }))).toMatchObject([
    { text: expect.stringContaining('Click Go') },
  ])
  expect(recordedGaps(navigationOf({ steps: [click({ ...bug, ledTo: [{ type: 'pop' }] })], answers: [] }))).toEqual([])
})

test('a bug that comes in spite of a gap is reproduced', async () => {
  expect(await replayWith([click(gap), click(bug)], { 1: bug })).toMatchObject({ reproduced: true })
})

test('a step that was skipped before the bug is a gap, and so are the keys that an older file lacks', async () => {
  const beforeStep = async (index) => (index === 0 ? 'skip' : undefined)
  expect(await replayWith([click(), click(bug)], {}, { beforeStep })).toMatchObject({ status: 'could-not-judge' })
  const typing = click({ type: 'type', text: '1.5', ...bug })
  expect(await replayWith([typing])).toMatchObject({ status: 'could-not-judge' })
  expect(await replayWith([{ ...typing, keys: ['1.5'] }])).toEqual({ status: 'passed' })
})
