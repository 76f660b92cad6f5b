import { describeStep } from '../describe.ts'
import { ledTo, tracesOf, type Recording, type Step } from '../format.ts'
import { redactedKeys, secretVariable } from '../secrets/placeholders.ts'
import { stepWithSecrets } from '../secrets/giving-secrets.ts'
import { isAction, PAGE, type Action, type ActionOf, type Locator } from '../whole/actions.ts'
import { looksVolatile } from '../whole/answers/compare-requests.ts'
import { planReplay } from '../whole/replay-setup.ts'
import { literal, timeoutFor } from './script-text.ts'
import { needsNavscope, waitsOf } from './test-steps.ts'

/** Formats a string literal in single quotes, the style that most projects use. */
const string = (text: string) =>
  `'${literal(text)
    .slice(1, -1)
    .replace(/\\(.)|'/g, (found, escaped?: string) => (escaped === '"' ? '"' : escaped ? found : "\\'"))}'`

/** Returns the expression for typed text. A secret that has no stand-in is read from an environment variable. */
function typed(text: string): string {
  const [key] = redactedKeys(text)
  return key !== undefined && text === `[redacted:${key}]` ? `process.env.${secretVariable(key)} ?? ''` : string(text)
}

function locate({
  testId,
  role,
  name,
  label,
  placeholder,
  text,
  partialText,
  css,
  xpath,
  hasText,
  index,
  within,
}: Locator): string {
  const exactly = (method: string, words: string) => `${method}(${string(words)}, { exact: true })`
  const named = name === undefined ? '' : `, { name: ${string(name)}, exact: true }`
  const [way] = [
    testId && `getByTestId(${string(testId)})`,
    role && `getByRole(${string(role)}${named})`,
    label && exactly('getByLabel', label),
    placeholder && exactly('getByPlaceholder', placeholder),
    text && exactly('getByText', text),
    partialText && `getByText(${string(partialText)})`,
    css && `locator(${string(css)})`,
    xpath && `locator(${string(`xpath=${xpath}`)})`,
  ].filter(Boolean)
  const scope = within ? locate(within) : 'page'
  const byNameAlone = () => `${exactly('getByLabel', name!)}.or(${scope}.${exactly('getByText', name!)}).first()`
  const filter = hasText === undefined ? '' : `.filter({ hasText: ${string(hasText)} })`
  return `${scope}.${way ?? byNameAlone()}${filter}${index === undefined ? '' : index ? `.nth(${index})` : '.first()'}`
}

function pointerOptions(action: Action, more: string[] = []): string {
  const { position, modifiers } =
    'position' in action || 'modifiers' in action ? action : ({} as Record<string, undefined>)
  const options = [
    ...more,
    ...(position ? [`position: { x: ${position.x}, y: ${position.y} }`] : []),
    ...(modifiers?.length ? [`modifiers: [${modifiers.map(string).join(', ')}]`] : []),
  ]
  return options.length > 0 ? `{ ${options.join(', ')} }` : ''
}

/**
 * Returns the calls that type `keys` into an empty field. Pauses are kept, because a debounce timer may have fired
 * during a pause.
 */
function typeKeys(target: string, { keys = [] }: ActionOf<'type'>): string[] {
  return keys.map((key) => {
    if (typeof key === 'string') return `await ${target}.pressSequentially(${typed(key)})`
    return 'pause' in key ? `await recorded.waitUntil(${key.time + key.pause})` : `await ${target}.press('Backspace')`
  })
}

function expectCount(target: string, { atLeast, atMost }: ActionOf<'waitFor'>): string {
  if (atMost === undefined)
    return `await expect(${target}.${atLeast ? `nth(${atLeast - 1})).toBeAttached()` : 'first()).toBeVisible()'}`
  return atMost === (atLeast ?? 0)
    ? `await expect(${target}).toHaveCount(${atMost})`
    : `await expect(${target}.nth(${atMost})).toHaveCount(0)`
}

/**
 * Returns the Playwright calls for an action. `isOurs` is false if the step comes from Chrome's Recorder or was written
 * by hand.
 */
function perform(action: Action, isOurs: boolean): string[] {
  // Chrome's Recorder can write a name with no role. Playwright has no exact locator for that, so prefer another one.
  const all = [action.target, ...(action.fallbacks ?? [])]
  const named = locate(all.find(({ name, role }) => role ?? !name) ?? action.target)
  // A word that was redacted from the target's name may be hard-coded in the app, where no stand-in replaces it. So
  // fall back to the target's position.
  const target = action.place && redactedKeys(all).length > 0 ? `${named}.or(${locate(action.place)}).first()` : named
  const call = (method: string, ...args: string[]) => [`await ${target}.${method}(${args.join(', ')})`]
  switch (action.type) {
    case 'click':
      return call(action.isTouch ? 'tap' : 'click', pointerOptions(action))
    case 'middleClick':
      return call('click', pointerOptions(action, ["button: 'middle'"]))
    case 'check':
    case 'uncheck':
    case 'hover':
      return call(action.type, pointerOptions(action))
    case 'doubleClick':
      return call('dblclick', pointerOptions(action))
    case 'rightClick':
      return call('click', pointerOptions(action, ["button: 'right'"]))
    case 'type':
      if (action.keys?.length) return typeKeys(target, action)
      return isOurs ? call('fill', typed(action.text)) : [`await recorded.change(${target}, ${typed(action.text)})`]
    case 'press':
      return action.target.css === PAGE.css
        ? [`await page.keyboard.press(${string(action.key)})`]
        : call('press', string(action.key))
    case 'choose':
      return call(
        'selectOption',
        action.options.length === 1 ? string(action.options[0]!) : `[${action.options.map(string).join(', ')}]`,
      )
    case 'submit':
      return call('evaluate', "(form) => form.closest('form')?.requestSubmit()")
    case 'waitFor':
      return [expectCount(target, action)]
    case 'assert':
      return [
        comment(`The tester saw: ${action.wrong}`),
        `await expect(${target}).toHaveText(${string(action.right ?? '')}, { useInnerText: true })`,
      ]
    case 'scroll':
      return call('evaluate', `(element) => element.scrollTo(${action.to.x}, ${action.to.y})`)
    case 'resize':
      return [`await page.setViewportSize({ width: ${action.size.width}, height: ${action.size.height} })`]
    default:
      throw new Error(`Playwright has no call for a step of the type ${action.type}.`)
  }
}

/** Returns an assertion on the page's URL. Ids in the path match any value, because they may change on each run. */
function expectAddress(url: string): string {
  const segments = url
    .replace(/\?[^#]*$|\?.*?(?=#)/s, '')
    .replace(/#(?!\/).*|\?.*/s, '')
    .split('/')
  const escape = (segment: string) => segment.replace(/[^\w-]/g, (sign) => (sign === '#' || sign === '%' ? sign : '.'))
  const pattern = segments.map((one) => (looksVolatile(one) || one.includes('[redacted:') ? '[^/]+' : escape(one)))
  return `await expect(page).toHaveURL(/${pattern.join('\\/')}([?#]|$)/)`
}

const comment = (text: string) => `// ${literal(text).slice(1, -1).replaceAll('\\"', '"')}`

const waitLines = (time: number | undefined) => (time === undefined ? [] : [`await recorded.waitUntil(${time})`])

function linesFor(step: Step, number: number, waitsUntil: number | undefined): string[] {
  const { prompts = [], gaps = [], closes = [], loads, reaches, seed } = tracesOf(step)
  const { type, url, count = 1, note } = step
  const [answer] = prompts
  const reply =
    answer === false || answer === null ? 'dismiss()' : `accept(${typeof answer === 'string' ? string(answer) : ''})`
  const moves = (way: string) => Array.from({ length: Math.min(Number(count), 50) }, () => `await page.go${way}()`)
  const byBrowser: Record<string, () => string[]> = {
    reload: () => ['await page.reload()'],
    browserLoad: () => [`await page.goto(${string(String(url))})`],
    browserBack: () => moves('Back'),
    browserForward: () => moves('Forward'),
  }
  const unwritable = () => [`throw new Error(${string(`Do by hand what this command did: ${describeStep(step)}`)})`]
  function take(): string[] {
    if (needsNavscope(step)) return [`await recorded.perform(${number}) ${comment(describeStep(step))}`]
    if (isAction(step)) return perform(step, step.time !== undefined)
    return (Object.hasOwn(byBrowser, type) ? byBrowser[type]! : unwritable)()
  }
  const hasMoved = isAction(step) && typeof url === 'string' && (loads || ledTo(step).length > 0)
  return [
    ...(note ? [comment(note)] : []),
    ...(prompts.length > 0 && !needsNavscope(step) ? [`page.once('dialog', (dialog) => dialog.${reply})`] : []),
    ...(seed === undefined || needsNavscope(step) ? [] : [`await recorded.seedRandom(${string(seed)})`]),
    ...take(),
    ...waitLines(waitsUntil),
    ...closes.map((role) => `await expect(page.getByRole(${string(role)})).toHaveCount(0)`),
    ...(hasMoved ? [expectAddress(url)] : reaches === undefined ? [] : [expectAddress(reaches)]),
    ...gaps.map((gap) => comment(`Not recorded: ${gap}`)),
  ]
}

export interface ActionsTestOptions {
  title: string
  url?: string | undefined
  /** The name of the HAR file beside the test. */
  har: string
}

/** Exports a whole recording as a Playwright test that reads like a hand-written test. */
export function toPlaywrightActions(recording: Recording, { title, url, har }: ActionsTestOptions): string {
  const { replaySetup = {}, secrets } = planReplay(recording, {})
  const { viewport, device = {}, timeZone, locale } = replaySetup
  const settings = [
    ...(url === undefined ? [] : [`baseURL: ${string(url)}`]),
    ...(viewport ? [`viewport: { width: ${viewport.width}, height: ${viewport.height} }`] : []),
    ...(device.isMobile ? ['isMobile: true'] : []),
    ...(device.hasTouch || recording.steps.some(({ isTouch }) => isTouch) ? ['hasTouch: true'] : []),
    ...(device.scale ? [`deviceScaleFactor: ${device.scale}`] : []),
    ...(device.userAgent ? [`userAgent: ${string(device.userAgent)}`] : []),
    ...(timeZone ? [`timezoneId: ${string(timeZone)}`] : []),
    ...(locale ? [`locale: ${string(locale)}`] : []),
  ]
  const steps = recording.steps.map((step) => stepWithSecrets(step, secrets))
  const waits = waitsOf(recording)
  const lines = [
    `test.setTimeout(${timeoutFor(recording)})`,
    `const recorded = await startFromHar(page, ${string(har)})`,
    `await page.goto(${replaySetup.url === undefined && url !== undefined ? string(url) : string(replaySetup.url ?? '/')})`,
    ...waitLines(waits[0]),
    ...steps.flatMap((step, at) => linesFor(step, at + 1, waits[at + 1])),
    'await recorded.expectNoErrors()',
  ]
  return [
    `import { ${lines.some((line) => line.startsWith('await expect(')) ? 'expect, ' : ''}startFromHar, test } from 'navscope/playwright'`,
    ...(settings.length > 0 ? [`test.use({ ${settings.join(', ')} })`] : []),
    `test(${string(title)}, async ({ page }) => {\n${lines.map((line) => `  ${line}\n`).join('')}})\n`,
  ].join('\n\n')
}
