import { alertPrompt, confirmPrompt, errorPrompt, prompts, screen, stack } from 'navscope'
import { expect, test } from 'vitest'
import { observe } from './app.ts'

const start = () => observe(stack('app', { root: screen('home'), routes: prompts }))

test('a prompt is a modal whose commands are plain data, and gives its result', async () => {
  const { nav, commands } = start()
  const answer = nav.ask(confirmPrompt({ title: 'Delete?' }), { anchor: 'bin' })
  expect(nav.state.root.children[0].modal).toMatchObject({ route: 'navscope.confirm', as: 'confirm' })
  nav.finish(false)
  expect(await answer).toBe(false)
  expect(commands().map(({ command, replayable }) => [command.type, command.anchor, replayable])).toEqual([
    ['present', 'bin', true],
    ['finish', undefined, true],
  ])
})

test('an error prompt keeps the message of what was thrown, and not the error', () => {
  const { nav, commands } = start()
  nav.open(errorPrompt(new RangeError('The kiln is full.')))
  expect(commands()[0]).toMatchObject({
    replayable: true,
    command: { params: { title: 'Something went wrong', message: 'The kiln is full.', buttons: [{ label: 'OK' }] } },
  })
})

test.each([
  [undefined, 'title: give it some text'],
  [{ title: 'A', message: new Error() }, 'message: it must be a string'],
  [{ title: 'A', buttons: [] }, 'buttons: give it at least one'],
  [{ title: 'A', buttons: [{ label: 'B' }, 'C'] }, 'buttons.1: give it a label'],
  [{ title: 'A', buttons: [{ label: 'B', role: 'danger' }] }, 'buttons.0: its role can be cancel or destructive'],
])('the prompt %j is rejected with its fault', (prompt, fault) => {
  expect(start().nav.open(alertPrompt(prompt))).toMatchObject({
    code: 'bad-params',
    reason: expect.stringContaining(fault),
  })
})
