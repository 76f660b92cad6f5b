import { setTimeout as delay } from 'node:timers/promises'
import type { KeyInput, Protocol } from 'puppeteer-core'
import type { Input, InputOf } from '../../bridge/wire.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import type { Point } from '../../recording/whole/actions.ts'
import { listenTo, type DevToolsSession } from '../browser/devtools-session.ts'

/** What Puppeteer's and Playwright's pages have in common, and a way to resize the window. */
export interface InputDevices {
  session: DevToolsSession
  keyboard: Record<'down' | 'up' | 'press', (key: KeyInput) => Promise<void>>
  resize(size: { width: number; height: number }): Promise<void>
}

const BITS: Record<string, number> = { Alt: 1, Control: 2, Meta: 4, Shift: 8 }
/** How long to wait for the browser to report a drag, which it does a moment after the page has begun the drag. */
const DRAG_PATIENCE = 2_000
const FRAME = 16

const ownName = (modifier: string) =>
  modifier !== 'ControlOrMeta' ? modifier : process.platform === 'darwin' ? 'Meta' : 'Control'

const bitsOf = (modifiers: readonly string[] = []) =>
  modifiers.reduce((bits, name) => bits | (BITS[ownName(name)] ?? 0), 0)

/** Makes the events of a real mouse, keyboard and touch screen. */
export class InputMaker {
  readonly #devices: InputDevices
  /** Set while the pointer is down. `data` resolves with the payload of a native drag and drop, if one begins. */
  #drag: { data: Promise<Protocol.Input.DragData>; unlisten(): void; hasEntered: boolean } | undefined

  constructor(devices: InputDevices) {
    this.#devices = devices
  }

  readonly make = async (input: Input): Promise<void> => {
    switch (input.kind) {
      case 'pointer':
        return this.#click(input)
      case 'drag':
        return input.isTouch ? this.#touch(input) : input.isNative ? this.#dragNatively(input) : this.#dragMouse(input)
      case 'wheel':
        await this.#mouse('mouseMoved', input.point, input)
        for (const { x, y } of input.turns)
          await this.#mouse('mouseWheel', input.point, input, { deltaX: x, deltaY: y })
        return
      case 'key':
        return this.#press(input.key, input.modifiers, input.phase)
      case 'text':
        return this.#enter(input)
      case 'resize':
        return this.#devices.resize({ width: input.width, height: input.height })
    }
  }

  #mouse(
    type: Protocol.Input.DispatchMouseEventRequest['type'],
    at: Point,
    { modifiers }: { modifiers?: string[] | undefined },
    more?: object,
  ) {
    return this.#devices.session.send('Input.dispatchMouseEvent', {
      type,
      ...at,
      modifiers: bitsOf(modifiers),
      ...more,
    })
  }

  async #click(input: InputOf<'pointer'>): Promise<void> {
    const { point, clicks, button = 'left', isTouch } = input
    for (let tap = 0; isTouch && tap < clicks; tap++)
      for (const phase of ['down', 'up'] as const) await this.#touch({ phase, points: [point] })
    if (isTouch) return
    // Send the events without waiting, as they arrive in order. A move on its own would be delayed until the next
    // frame.
    const sent = [this.#mouse('mouseMoved', point, input)]
    for (let clickCount = 1; clickCount <= clicks; clickCount++)
      for (const type of ['mousePressed', 'mouseReleased'] as const)
        sent.push(this.#mouse(type, point, input, { button, clickCount }))
    await Promise.all(sent)
  }

  async #touch({ phase, points }: Pick<InputOf<'drag'>, 'phase' | 'points'>): Promise<void> {
    const type = ({ down: 'touchStart', move: 'touchMove', up: 'touchEnd' } as const)[phase]
    for (const point of points)
      await this.#devices.session.send('Input.dispatchTouchEvent', { type, touchPoints: phase === 'up' ? [] : [point] })
  }

  /** Native drags are intercepted, because the browser's own drag would race with the events that follow. */
  async #dragMouse(input: InputOf<'drag'>): Promise<void> {
    const { session } = this.#devices
    const { phase, points } = input
    const pressed = { button: 'left', clickCount: 1 }
    if (phase === 'down') {
      let unlisten = () => {}
      const data = new Promise<Protocol.Input.DragData>((resolve) => {
        unlisten = listenTo(session, 'Input.dragIntercepted', (event) => resolve(event.data))
      })
      this.#drag = { data, unlisten, hasEntered: false }
      await session.send('Input.setInterceptDrags', { enabled: true })
      await Promise.all([
        this.#mouse('mouseMoved', points[0]!, input),
        this.#mouse('mousePressed', points[0]!, input, pressed),
      ])
    } else if (phase === 'move')
      for (const point of points) await this.#mouse('mouseMoved', point, input, { button: 'left' })
    else await this.#mouse('mouseReleased', points[0]!, input, pressed).then(() => this.#endDrag())
  }

  async #dragNatively(input: InputOf<'drag'>): Promise<void> {
    const drag = this.#drag
    const data = await Promise.race([drag?.data, delay(DRAG_PATIENCE, undefined, { ref: false })])
    if (!drag || !data) return this.#dragMouse(input)
    const send = (type: Protocol.Input.DispatchDragEventRequest['type'], point: Point) =>
      this.#devices.session.send('Input.dispatchDragEvent', {
        type,
        ...point,
        data,
        modifiers: bitsOf(input.modifiers),
      })
    for (const point of input.points) {
      if (!drag.hasEntered) await send('dragEnter', point)
      drag.hasEntered = true
      await send('dragOver', point)
      // Give the app time to render, as a real user would. A sortable list needs that.
      await delay(FRAME)
    }
    if (input.phase !== 'up') return
    // The first event at a new element only enters that element, so send another `dragOver` before the drop.
    for (const type of ['dragOver', 'drop'] as const) await send(type, input.points[0]!)
    await this.#endDrag()
  }

  async #endDrag(): Promise<void> {
    this.#drag?.unlisten()
    this.#drag = undefined
    await this.#devices.session.send('Input.setInterceptDrags', { enabled: false })
  }

  async #press(key: string, modifiers: string[], phase?: InputOf<'key'>['phase']): Promise<void> {
    const { session, keyboard } = this.#devices
    const held = modifiers.map(ownName).filter((name) => name in BITS) as KeyInput[]
    const text = Array.from(key).length === 1 && held.every((name) => name === 'Shift') ? key : undefined
    const method = phase === 'repeat' ? 'down' : (phase ?? 'press')
    const types = ({ down: ['keyDown'], up: ['keyUp'], press: ['keyDown', 'keyUp'] } as const)[method]
    for (const modifier of held) await keyboard.down(modifier)
    // Puppeteer and Playwright know only the keys of a US keyboard, and refuse any other key before they send anything.
    await keyboard[method](key as KeyInput).catch(async (error: unknown) => {
      if (!/Unknown key/i.test(messageOf(error))) throw error
      for (const type of types)
        await session.send('Input.dispatchKeyEvent', {
          type,
          key,
          text,
          autoRepeat: phase === 'repeat',
          modifiers: bitsOf(modifiers),
        })
    })
    for (const modifier of held) await keyboard.up(modifier)
  }

  async #enter({ text, how }: InputOf<'text'>): Promise<void> {
    const { session } = this.#devices
    if (how === 'compose')
      await session.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length })
    // When filling a field, send the last letter as a keystroke, in case the field listens for key events.
    const typed = how === 'keys' ? text : how === 'fill' ? (/[ -~]$/.exec(text)?.[0] ?? '') : ''
    const inserted = text.slice(0, text.length - typed.length)
    if (inserted) await session.send('Input.insertText', { text: inserted })
    if (!text) await this.#press('Delete', [])
    for (const letter of typed) await this.#press(letter === '\n' ? 'Enter' : letter, [])
  }
}
