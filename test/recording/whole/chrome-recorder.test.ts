import { expect, test } from 'vitest'
import { describeStep } from '../../../src/recording/describe.ts'
import { toPlaywright } from '../../../src/recording/exports/tests.ts'
import { recordedGaps } from '../../../src/recording/gaps.ts'
import { readRecording } from '../../../src/recording/read.ts'

const read = (...steps) => readRecording(JSON.stringify({ title: 't', steps }), 'flow.json')
const theirs = (...steps) => read({ type: 'navigate', url: 'https://shop.example/a?b' }, ...steps)
const selectors = [['#go']]

test('it loses its origin, and keeps keys with their modifiers and selectors through shadow roots', () => {
  const keys = ['keyDown ControlLeft', 'keyDown k', 'keyUp k', 'keyUp ControlLeft'].map((one) => one.split(' '))
  const { start, steps } = theirs(...keys.map(([type, key]) => ({ type, key })), {
    type: 'doubleClick',
    selectors: [['x-card', '#go'], ['aria/Go[role="button"]']],
  })
  expect(start).toEqual({ url: '/a?b' })
  expect(steps.map(describeStep)).toEqual(['Press Control+k', 'Double-click Go'])
  expect(steps[1].fallbacks).toEqual([{ css: '#go', within: { css: 'x-card' } }])
})

test.each([
  [{ type: 'click', offsetX: 90.5, offsetY: 4 }, { position: { x: 90.5, y: 4 } }, 'position: { x: 90.5, y: 4 }'],
  [{ type: 'click', button: 'auxiliary' }, { type: 'middleClick' }, "button: 'middle'"],
  [{ type: 'click', duration: 900 }, { hold: 900 }, 'recorded.perform(1)'],
  [{ type: 'click', deviceType: 'touch' }, { isTouch: true }, '.tap()'],
  [{ type: 'click', frame: [1] }, { frames: [{ css: 'iframe', index: 1 }] }, 'recorded.perform(1)'],
  [{ type: 'click', selectors: ['text/Sav'] }, { target: { partialText: 'Sav' } }, "getByText('Sav').click"],
  [
    { type: 'click', selectors: [['aria/Go', 'aria/[role="generic"]'], ['#go']] },
    { target: { css: '#go' } },
    "page.locator('#go')",
  ],
  [
    { type: 'click', assertedEvents: [{ type: 'navigation', url: 'https://shop.example/b' }] },
    { reaches: '/b' },
    'toHaveURL(/\\/b',
  ],
  [{ type: 'click', assertedEvents: [{ type: 'navigation' }] }, { loads: true }, '.click()'],
  [
    { type: 'change', value: 'Green' },
    { type: 'type', text: 'Green' },
    "recorded.change(page.locator('#go'), 'Green')",
  ],
  [{ type: 'waitForElement', count: 3 }, { atLeast: 3 }, '.nth(2)).toBeAttached()'],
  [{ type: 'waitForElement', count: 3, operator: '==' }, { atLeast: 3, atMost: 3 }, 'toHaveCount(3)'],
  [{ type: 'waitForElement', count: 3, operator: '<=' }, { atMost: 3 }, '.nth(3)).toHaveCount(0)'],
  [{ type: 'waitForElement', visible: false }, { atMost: 0 }, 'toHaveCount(0)'],
])('%j is kept, also in its Playwright export', (given, step, code) => {
  const recording = theirs({ selectors, ...given })
  expect(recording.steps).toMatchObject([step])
  expect(recordedGaps(recording)).toEqual([])
  expect(toPlaywright(recording, { title: 't' })).toContain(code)
})

test('a key that is held goes with a click, and a phone stays one', () => {
  const phone = { type: 'setViewport', width: 390, height: 800, deviceScaleFactor: 3, isMobile: true, hasTouch: true }
  const recording = read(phone, { type: 'keyDown', key: 'Shift' }, { type: 'click', selectors })
  expect(recording).toMatchObject({
    start: { device: { isMobile: true, hasTouch: true, scale: 3 } },
    steps: [{ modifiers: ['Shift'] }],
  })
  expect(toPlaywright(recording, { title: 't' })).toContain('isMobile: true, hasTouch: true, deviceScaleFactor: 3')
})

test.each([
  { type: 'waitForExpression', expression: '1' },
  { type: 'emulateNetworkConditions', download: 1, upload: 1, latency: 1 },
  { type: 'click', selectors, button: 'back' },
  { type: 'customStep', name: 'a' },
  { type: 'click', selectors, target: 'https://other.example/' },
  { type: 'click', selectors, assertedEvents: [{ type: 'navigation', url: 'https://other.example/' }] },
  { type: 'doubleClick', selectors, button: 'secondary' },
  { type: 'waitForElement', selectors, attributes: { id: 'go' } },
  { type: 'waitForElement', selectors, operator: '==', visible: false },
])('%j is a gap', (step) => expect(recordedGaps(theirs(step))).toHaveLength(1))

test('a broken step is named', () => {
  expect(() => theirs({ type: 'click', selectors: 7 })).toThrow('step 2 (line 1): "selectors" is not as')
})
