/* Imitates real input as closely as a page can, for a client that cannot make real input. */
import type { Input } from '../../../bridge/wire.ts'
import { enter, press } from './keyboard.ts'
import { click, drag, turnWheel } from './pointer.ts'

const ADVICE = 'which the panel cannot imitate. Use `navscope replay`.'

/** Imitates one input. Returns the text of a gap if the imitation is incomplete. */
export async function imitate(input: Input): Promise<string | undefined> {
  switch (input.kind) {
    case 'key':
      return press(input) ? undefined : `The key ${[...input.modifiers, input.key].join('+')}, ${ADVICE}`
    case 'text':
      if (!(await enter(input))) return `Typing in this editor, ${ADVICE}`
      return input.how === 'compose' ? `The composing of a text, ${ADVICE}` : undefined
    case 'resize':
      return `A change of the window's size, ${ADVICE}`
    case 'pointer':
      click(input)
      break
    case 'drag':
      await drag(input)
      break
    case 'wheel':
      turnWheel(input)
  }
  return input.isTouch ? `A touch, ${ADVICE}` : undefined
}
