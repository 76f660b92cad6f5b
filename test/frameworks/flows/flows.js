// What a tester does on each screen of libraries/flows. A flow that waits for a time is one in which the tester's wait is the point.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'

const named = (page, name) => page.locator(`::-p-aria(${name})`)
const shown = (page, text) =>
  page.waitForFunction((wanted) => document.querySelector('output')?.textContent.includes(wanted), {}, text)
const failing = (page, act) => Promise.all([new Promise((resolve) => page.once('pageerror', resolve)), act()])

async function finish(page, text = '') {
  await shown(page, text)
  await named(page, 'Finish').click()
}

async function type(page, name, text) {
  await named(page, name).click()
  await page.keyboard.type(text)
}

async function press(page, ...keys) {
  for (const key of keys) {
    const parts = key.split('+')
    for (const part of parts) await page.keyboard.down(part)
    for (const part of parts.reverse()) await page.keyboard.up(part)
    // An editor reads a new selection in a later task.
    await page.evaluate(() => new Promise(requestAnimationFrame))
  }
}

async function pointOf(page, selector, share = { x: 0.5, y: 0.5 }) {
  const { x, y, width, height } = await (await page.waitForSelector(selector)).boundingBox()
  return [x + width * share.x, y + height * share.y]
}

async function drag(page, from, to, { share, button = 'left' } = {}) {
  const [[x, y], [toX, toY]] = [await pointOf(page, from), await pointOf(page, to, share)]
  await page.mouse.move(x, y)
  await page.mouse.down({ button })
  for (let part = 1; part <= 14; part++) {
    const along = Math.min(part / 12, 1)
    await page.mouse.move(x + (toX - x) * along, y + (toY - y) * along)
    await delay(30)
  }
  await page.mouse.up({ button })
}

/** One word is made italic with the keyboard, and one bold with the mouse. */
async function format(page) {
  await type(page, 'Draft', 'one twx')
  await press(
    page,
    'Backspace',
    'o',
    'Shift+ArrowLeft',
    'Shift+ArrowLeft',
    'Shift+ArrowLeft',
    'Control+i',
    'End',
    'Enter',
  )
  await page.keyboard.type('three')
  const word = await page.evaluate(() => {
    const range = new Range()
    range.selectNode(document.createTreeWalker(document.activeElement, NodeFilter.SHOW_TEXT).nextNode())
    const { x, y } = range.getBoundingClientRect()
    return [x + 8, y + 8]
  })
  await page.mouse.click(...word, { count: 2 })
  await page.evaluate(() => new Promise(requestAnimationFrame))
  await named(page, 'Bold').click()
  await finish(page)
}

function fileOf({ dir }, name, content) {
  writeFileSync(join(dir, name), content)
  return join(dir, name)
}

async function pick(page, selector, file) {
  const [chooser] = await Promise.all([page.waitForFileChooser(), page.locator(selector).click()])
  await chooser.accept([file])
}

async function sendCode(inner) {
  await inner.locator('input').fill('ok')
  await inner.locator('button').click()
}

/** Each reproduces its bug with the backend down, and passes on the fixed twin. */
export const FLOWS = {
  OwnModel: (page) => type(page, 'Draft', 'hello').then(() => finish(page)),
  ContentEditable: format,
  Tiptap: format,
  Lexical: format,
  async CodeMirror(page) {
    await type(page, 'Draft', 'let a\nlet b')
    await press(page, 'Alt+ArrowUp', 'ArrowDown', 'Home', 'Control+Shift+ArrowRight')
    await page.keyboard.type('var')
    await finish(page)
  },
  async Typo(page) {
    await type(page, 'Amount', '1,')
    await press(page, 'Backspace')
    await page.keyboard.type('.5')
  },
  SearchRace: (page) => type(page, 'Search', 'ab').then(() => finish(page, 'ab,a')),
  async Composed(page) {
    await named(page, 'Name').click()
    const session = await page.createCDPSession()
    for (const text of ['ㅎ', '하', '한'])
      await session.send('Input.imeSetComposition', { text, selectionStart: 1, selectionEnd: 1 })
    await session.send('Input.insertText', { text: '한' })
    await finish(page)
  },
  async RareKey(page) {
    await named(page, 'Name').click()
    const session = await page.createCDPSession()
    for (const key of [{ key: 'HangulMode' }, { key: 'é', text: 'é' }])
      for (const type of ['keyDown', 'keyUp']) await session.send('Input.dispatchKeyEvent', { type, ...key })
    await finish(page)
  },

  Polling: (page) => finish(page, 'done'),
  Autosave: (page) => failing(page, () => type(page, 'Draft', 'Dear')),
  async Debounce(page) {
    await type(page, 'Search', 'te')
    await shown(page, 'te')
    await delay(100)
    await page.keyboard.type('as')
    await finish(page, 'teas')
  },
  SlowAnswer: (page) => failing(page, () => named(page, 'Load').click()),
  Countdown: (page) => finish(page, 'over'),
  async Random(page) {
    await named(page, 'Draw').click()
    await shown(page, 'true')
    await named(page, 'Draw').click()
    await finish(page, 'true,true')
  },

  async Events(page, app) {
    await shown(page, 'hello')
    await named(page, 'Mark').click()
    app.streams.get('/events').write('event: price\nid: 2\ndata: 7\n\n')
    await finish(page, '7')
  },
  async Ndjson(page, app) {
    await shown(page, '1')
    await named(page, 'Mark').click()
    app.streams.get('/lines').write('{"n":2}\n')
    await shown(page, '2')
    // The server must see the app's `cancel`.
    await Promise.all([
      new Promise((resolve) => app.streams.get('/lines').once('close', resolve)),
      named(page, 'Stop').click(),
    ])
    await finish(page, 'stopped')
  },
  Socket: (page) =>
    shown(page, 'chat')
      .then(() => named(page, 'Send').click())
      .then(() => finish(page, '4000')),
  SocketIo: (page) =>
    shown(page, 'open')
      .then(() => named(page, 'Send').click())
      .then(() => finish(page, 'ordered')),
  BuiltInKey: (page) => finish(page, 'ok'),
  OddAnswers: (page) => finish(page, 'timeout'),

  DragDrop: (page) => drag(page, '::-p-text(Paint)', 'section').then(() => finish(page, 'Paint')),
  SortableList: (page) =>
    drag(page, 'li', 'li:last-child', { share: { x: 0.5, y: 0.9 } }).then(() => finish(page, 'Sand')),
  async DndKit(page) {
    await drag(page, 'p', 'section')
    await shown(page, 'Finished')
    // The library swallows the clicks that come just after a drag.
    await delay(100)
    await finish(page)
  },
  async Stroke(page) {
    const [x, y] = await pointOf(page, 'canvas', { x: 0, y: 0 })
    await page.mouse.move(x + 10, y + 10)
    await page.mouse.down()
    for (const [right, down] of [
      [60, 10],
      [60, 40],
      [10, 10],
    ])
      await page.mouse.move(x + right, y + down)
    await page.mouse.up()
    await finish(page, '10 10')
  },
  async Upload(page, app) {
    await pick(page, 'section', fileOf(app, 'a.png', new Uint8Array([137, 0, 255])))
    await shown(page, 'a.png')
    const [[x, y], session] = [await pointOf(page, 'section'), await page.createCDPSession()]
    const data = { items: [], files: [fileOf(app, 'b.txt', 'hi')], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x, y, data })
    await finish(page, 'b.txt')
  },
  LoosePicker: (page, app) =>
    pick(page, '::-p-text(Import)', fileOf(app, 'b.txt', 'hi')).then(() => finish(page, 'hi')),

  Frame: (page) =>
    page
      .waitForFrame((frame) => frame.url().endsWith('/Inner'))
      .then(sendCode)
      .then(() => finish(page, 'ok')),
  async Popup(page) {
    const [popup] = await Promise.all([
      new Promise((resolve) => page.once('popup', resolve)),
      named(page, 'Open').click(),
    ])
    await Promise.all([new Promise((resolve) => popup.once('close', resolve)), sendCode(popup)])
    await finish(page, 'ok')
  },
  async WrittenFrame(page) {
    await page.mouse.click(...(await pointOf(page, 'iframe', { x: 0.3, y: 0.2 })))
    await page.keyboard.type('hi')
    await finish(page, 'hi')
  },

  LongPoll: (page) => finish(page, '2'),
  SaveOnUnload: (page) =>
    shown(page, 'null')
      .then(() => page.reload())
      .then(() => finish(page, 'kept')),
  UploadProgress: (page) =>
    named(page, 'Send')
      .click()
      .then(() => finish(page, 'sent')),
  async TripleClick(page) {
    await page.locator('p').click({ count: 3, offset: { x: 10, y: 8 } })
    await named(page, 'Finish').click()
  },
  async Unseen(page) {
    await page.locator('section').hover()
    for (const top of [500, 0]) {
      await page.mouse.wheel({ deltaY: top ? 600 : -600 })
      await page.waitForFunction((wanted) => document.querySelector('section').scrollTop === wanted, {}, top)
      await page.evaluate(() => new Promise(requestAnimationFrame))
    }
    await page.locator('p').hover()
    await delay(700)
    await named(page, 'Finish').click()
  },
  async HeldKeys(page) {
    await shown(page, '')
    for (const [move, key] of [
      ['down', 'j'],
      ['down', 'j'],
      ['up', 'j'],
      ['down', 'h'],
    ])
      await page.keyboard[move](key)
    await page.click('p')
    await page.keyboard.up('h')
    await finish(page)
  },
  Stopwatch: (page) =>
    named(page, 'Start')
      .click()
      .then(() => finish(page, 'true')),
  StrengthMeter: (page) => type(page, 'Password', 'c0rrect-horse').then(() => finish(page)),

  // microsoft/playwright#5185
  async AltGraph(page) {
    await type(page, 'Email', 'a')
    await press(page, 'AltGraph+@')
    await page.select('select', 'Chad')
    await finish(page)
  },
  // microsoft/playwright#28767
  Slider: (page) =>
    named(page, 'Volume')
      .wait()
      .then(() => press(page, 'Tab', 'ArrowRight', 'ArrowRight', 'ArrowRight')),
  // microsoft/playwright#30445
  Hover: (page) => failing(page, () => page.locator('p').hover()),
  // SeleniumHQ/selenium-ide#1631
  HoverMarksRead: (page) =>
    page
      .locator('p')
      .hover()
      .then(() => finish(page, 'true')),
  // microsoft/playwright#23634
  LongPress: (page) => named(page, 'Hold').click({ delay: 700 }),
  // repeats/Repeat#43
  async WheelZoom(page) {
    await page.locator('section').hover()
    await page.mouse.wheel({ deltaY: 100 })
    await shown(page, '100')
    await page.mouse.wheel({ deltaY: -40 })
    await finish(page, '-40')
  },
  // SeleniumHQ/selenium-ide#1699
  EnterWithoutBlur: (page) => type(page, 'Search', 'tea\n'),
  // autoNumeric/autoNumeric#199
  Mask: (page) => type(page, 'Phone', '1234').then(() => finish(page)),
  // admc/se-builder#20
  async Autosuggest(page) {
    await type(page, 'City', 'Lim')
    await page.waitForSelector('#found::-p-text(Lim)')
    await press(page, 'ArrowDown')
    await finish(page)
  },
  // microsoft/playwright#40682
  Retry: (page) => finish(page, 'ok'),
  // microsoft/playwright#32272
  ReadWriteRead: (page) =>
    shown(page, 'open')
      .then(() => named(page, 'Close').click())
      .then(() => finish(page, 'closed')),
  // puppeteer/recorder#17
  async InfiniteScroll(page) {
    await page.locator('section').hover()
    await page.mouse.wheel({ deltaY: 400 })
    await finish(page, 'more')
  },
}

/** Each has something that no recording holds, with words of the gap that must be named. */
export const UNJUDGED = {
  // replayio/devtools#3626
  MiddlePan: [
    'another button',
    (page) =>
      drag(page, 'canvas', 'canvas', { share: { x: 0.9, y: 0.9 }, button: 'middle' }).then(() => finish(page, 'true')),
  ],
  ForeignFrame: [
    'frame',
    async (page) => {
      await (await page.waitForFrame((frame) => frame.url().endsWith('/Foreign'))).locator('button').click()
      await finish(page, 'ok')
    },
  ],
  Located: [
    'location',
    async (page, app) => {
      await page.browserContext().overridePermissions(app.url, ['geolocation'])
      await page.setGeolocation({ latitude: 48, longitude: 2 })
      await named(page, 'Locate').click()
      await finish(page, '48')
    },
  ],
}

/** Its bug comes again, but the seed of its secret must not be in the file. */
export const RandomSecret = (page) =>
  named(page, 'Draw')
    .click()
    .then(() => finish(page, 'made'))
