import { EventEmitter } from 'node:events'
import { assert, vi } from 'vitest'

const POLLING = { interval: 10, timeout: 20_000 }

const KEYS = {
  Tab: '\uE004',
  Enter: '\uE006',
  Escape: '\uE00C',
  PageDown: '\uE00F',
  ArrowLeft: '\uE012',
  ArrowUp: '\uE013',
  ArrowDown: '\uE015',
}

/** Runs before the page. What it collects is handed over with the result of each script. */
function collectComplaints() {
  window.complaints = []
  addEventListener('error', ({ message }) => complaints.push(message))
  addEventListener('unhandledrejection', ({ reason }) => complaints.push(String(reason)))
  console.warn = (...parts) => complaints.push(parts.join(' '))
  console.error = console.warn
}

const callOf = (code, args) => `(${String(code)})(${args.map((arg) => JSON.stringify(arg) ?? 'undefined').join()})`

function centreOf(element) {
  element.scrollIntoView({ block: 'nearest' })
  const { x, y, width, height } = element.getClientRects()[0]
  return [x + width / 2, y + height / 2]
}

/** A page of Puppeteer's, over classic WebDriver. */
export class Page extends EventEmitter {
  #call
  #proxy

  constructor(call, proxy) {
    super()
    this.#call = call
    this.#proxy = proxy
    proxy.scripts = [callOf(collectComplaints, [])]
  }

  async #run(expression) {
    const script = `
      const done = arguments[0]
      const end = (result) => done(JSON.stringify({ ...result, said: window.complaints?.splice(0) }))
      new Promise((resolve) => resolve(${expression})).then((value) => end({ value })).catch((error) => end({ error: String(error) }))`
    const { value, error, said = [] } = JSON.parse(await this.#call('POST', '/execute/async', { script, args: [] }))
    for (const message of said) this.emit('pageerror', { message })
    if (error) throw new Error(error)
    return value
  }

  #act = (type, actions) => this.#call('POST', '/actions', { actions: [{ type, id: type, actions }] })

  mouse = {
    move: (x, y) => this.#act('pointer', [{ type: 'pointerMove', x: Math.round(x), y: Math.round(y), duration: 0 }]),
    down: () => this.#act('pointer', [{ type: 'pointerDown', button: 0 }]),
    up: () => this.#act('pointer', [{ type: 'pointerUp', button: 0 }]),
    click: async (x, y, { count = 1 } = {}) => {
      const click = ['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 }))
      await this.mouse.move(x, y)
      await this.#act('pointer', Array(count).fill(click).flat())
    },
  }

  keyboard = {
    press: (key) =>
      this.#act(
        'key',
        ['keyDown', 'keyUp'].map((type) => ({ type, value: KEYS[key] ?? key })),
      ),
    type: async (text) => {
      for (const letter of text) await this.keyboard.press(letter)
    },
  }

  evaluate = (code, ...args) => this.#run(callOf(code, args))
  evaluateOnNewDocument = (code, ...args) =>
    this.#proxy.scripts.push(typeof code === 'string' ? code : callOf(code, args))
  $eval = (selector, code) => this.#run(`(${code})(document.querySelector(${JSON.stringify(selector)}))`)
  $$eval = (selector, code) => this.#run(`(${code})([...document.querySelectorAll(${JSON.stringify(selector)})])`)
  /** The driver can answer before the page's modules have run. */
  #loaded = () => this.waitForFunction(() => document.readyState === 'complete')
  goto = (url) => this.#call('POST', '/url', { url }).then(this.#loaded)
  reload = () => this.#call('POST', '/refresh', {}).then(this.#loaded)
  title = () => this.evaluate(() => document.title)
  screenshot = async () => Buffer.from(await this.#call('GET', '/screenshot'), 'base64')
  isClosed = () => false
  close = () => this.evaluate(() => {})
  focus = (selector) => this.$eval(selector, (element) => element.focus())
  hover = async (selector) => this.mouse.move(...(await this.$eval(selector, centreOf)))
  click = async (selector) => (await this.waitForSelector(selector)).click()
  locator = (selector) => ({ click: () => this.click(selector) })
  type = (selector, text) => this.focus(selector).then(() => this.keyboard.type(text))
  waitForSelector = (selector) => this.waitForFunction((wanted) => document.querySelector(wanted), {}, selector)

  async waitForFunction(code, _options, ...args) {
    const expression = callOf(code, args)
    await vi.waitFor(async () => assert.ok(await this.#run(`!!${expression}`), `Still false: ${code}`), POLLING)
    return {
      click: async () => this.mouse.click(...(await this.#run(`(${String(centreOf)})(${expression})`))),
      jsonValue: () => this.#run(expression),
      dispose() {},
    }
  }

  async waitForNavigation() {
    const before = await this.evaluate(() => performance.timeOrigin)
    await this.waitForFunction(
      (old) => performance.timeOrigin !== old && document.readyState === 'complete',
      {},
      before,
    )
  }

  async setViewport({ width, height }) {
    const outer = await this.#call('GET', '/window/rect')
    const inner = await this.evaluate(() => [innerWidth, innerHeight])
    const size = { width: outer.width + width - inner[0], height: outer.height + height - inner[1] }
    await this.#call('POST', '/window/rect', size)
    await this.waitForFunction((wanted) => innerHeight === wanted, {}, height)
  }
}
