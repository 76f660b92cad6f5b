import { expect, test } from 'vitest'
import { replay } from '../../../src/recording/replay.ts'
import { stepsThatEnterRight } from '../../../src/recording/whole/assertion.ts'
import { navigationOf } from '../../../src/recording/whole/navigation-of.ts'

const target = { testId: 'total' }
const click = { type: 'click', target: { role: 'button', name: 'Add' } }
const assertion = (fields) => ({ type: 'assert', target, wrong: '$20', ...fields })

/** Replays on a page that shows `text` at each assertion. */
function replayShowing(steps, is, text, options?) {
  const result = { status: 'applied', path: '', errors: [] }
  const run = async ({ type }) => ({ ...result, shown: type === 'assert' ? { is, text } : undefined })
  const page = { check: async () => undefined, begin: async () => result, end: async () => result, run }
  return replay({ steps, answers: [] }, page, options)
}

test.each([
  [
    { right: '$30' },
    'wrong',
    '$20',
    {
      status: 'assertion',
      reproduced: true,
      message: 'Step 2 reproduced what the tester saw: the page shows "$20", and should show "$30".',
    },
  ],
  [{ right: '$30' }, 'right', '$30', { status: 'passed', fixed: [expect.stringContaining('Step 2 is fixed')] }],
  [
    { right: '$30' },
    'other',
    '$40',
    {
      status: 'diverged',
      message: 'Step 2 shows "$40", which is neither what the tester saw ("$20") nor what is right ("$30").',
    },
  ],
  [
    {},
    'other',
    '$40',
    { status: 'passed', fixed: ['Step 2 no longer shows "$20", but "$40". The tester did not say what is right.'] },
  ],
  [{ wrong: 'Hi [redacted:struck]' }, 'other', 'Hi Ann', { status: 'could-not-judge' }],
])('an assertion %j on a page that shows the %s text %s', async (fields, is, text, report) => {
  expect(await replayShowing([click, assertion(fields)], is, text)).toMatchObject(report)
})

test('the right text proves nothing after a gap, and a gap after the assertion does not matter', async () => {
  const [gap, right] = [{ ...click, gaps: ['A frame.'] }, assertion({ right: '$30' })]
  expect(await replayShowing([gap, right], 'right', '$30')).toMatchObject({ status: 'could-not-judge' })
  expect(await replayShowing([right, gap], 'right', '$30')).toMatchObject({ status: 'passed' })
})

test('an assertion that is skipped, or that has no page to look at, does not pass', async () => {
  const steps = [click, assertion({})]
  const beforeStep = async (index) => (index === 1 ? 'skip' : undefined)
  expect(await replayShowing(steps, 'wrong', '$20', { beforeStep })).toMatchObject({ status: 'could-not-judge' })
  expect(navigationOf({ steps, answers: [] }).start.gaps).toEqual([expect.stringContaining('only a page can check')])
})

test('two long texts are quoted from where they differ', async () => {
  const start = 'Your basket holds these things, which are sent to you tomorrow morning by post: '
  const { message } = await replayShowing(
    [assertion({ wrong: `${start}tea`, right: `${start}cake` })],
    'other',
    `${start}jam`,
  )
  expect(message).toMatch(/jam".*tea".*cake"/)
})

test('the steps that entered the right text are needed, up to the click that sent it', () => {
  const type = (text) => ({ type: 'type', target, text })
  const steps = [
    type('Noise'),
    click,
    type('Tea'),
    type('Green'),
    click,
    click,
    assertion({ wrong: 'No notes', right: 'Tea' }),
  ]
  expect(stepsThatEnterRight(steps, 6)).toEqual(steps.slice(2, 5))
})
