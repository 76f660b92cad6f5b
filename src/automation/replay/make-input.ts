import type { KeyInput } from 'puppeteer-core'
import type { Input } from '../../bridge/wire.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'

/** What Puppeteer's page and Playwright's have alike, and a way to size its window. */
export interface InputDevices {
  session: DevToolsSession
  keyboard: Record<'down' | 'up' | 'press', (key: KeyInput) => Promise<void>>
  resize(size: { width: number; height: number }): Promise<void>
}

const BITS: Record<string, number> = { Alt: 1, Control: 2, Meta: 4, Shift: 8 }
const DRAG_MOVES = 5

const ownName = (modifier: string) =>
  modifier !== 'ControlOrMeta' ? modifier : process.platform === 'darwin' ? 'Meta' : 'Control'

async function movePointer({ session }: InputDevices, input: Extract<Input, { kind: 'pointer' }>): Promise<void> {
  const { point, to, clicks, isRight } = input
  const modifiers = (input.modifiers ?? []).reduce((bits, name) => bits | (BITS[ownName(name)] ?? 0), 0)
  const button = isRight ? 'right' : 'left'
  const send = (type: 'mouseMoved' | 'mousePressed' | 'mouseReleased', at: typeof point, more?: object) =>
    session.send('Input.dispatchMouseEvent', { type, ...at, modifiers, ...more })
  // Sent at once, as they arrive in order. A move alone would be held until the next frame.
  const sent = [send('mouseMoved', point)]
  for (let clickCount = 1; clickCount <= clicks; clickCount++) {
    sent.push(send('mousePressed', point, { button, clickCount }))
    for (let move = 1; to && move <= DRAG_MOVES; move++) {
      const along = (axis: 'x' | 'y') => point[axis] + ((to[axis] - point[axis]) * move) / DRAG_MOVES
      await send('mouseMoved', { x: along('x'), y: along('y') }, { button })
    }
    sent.push(send('mouseReleased', to ?? point, { button, clickCount }))
  }
  await Promise.all(sent)
}

async function press({ session, keyboard }: InputDevices, key: string, modifiers: string[]): Promise<void> {
  const held = modifiers.map(ownName).filter((name) => name in BITS) as KeyInput[]
  for (const modifier of held) await keyboard.down(modifier)
  // The drivers know only an American keyboard.
  if (/^[ -~]+$/.test(key)) await keyboard.press(key as KeyInput)
  else
    for (const type of ['keyDown', 'keyUp'] as const)
      await session.send('Input.dispatchKeyEvent', { type, key, text: key })
  for (const modifier of held) await keyboard.up(modifier)
}

/** The last letter is a key, for a field that listens to those. */
async function enter(devices: InputDevices, text: string, isPasted: boolean): Promise<void> {
  const lastKey = text === '' ? 'Delete' : isPasted ? undefined : /[ -~]$/.exec(text)?.[0]
  const inserted = lastKey === undefined ? text : text.slice(0, -1)
  if (inserted) await devices.session.send('Input.insertText', { text: inserted })
  if (lastKey !== undefined) await press(devices, lastKey, [])
}

/** Makes the events of a real mouse and keyboard. */
export function makeInput(devices: InputDevices, input: Input): Promise<void> {
  switch (input.kind) {
    case 'pointer':
      return movePointer(devices, input)
    case 'key':
      return press(devices, input.key, input.modifiers)
    case 'text':
      return enter(devices, input.text, input.isPasted)
    case 'resize':
      return devices.resize({ width: input.width, height: input.height })
  }
}
