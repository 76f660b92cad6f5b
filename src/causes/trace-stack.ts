/* Finds the line of the app's own code in a call stack. */
import type { AnyNode } from 'acorn'
import { unpackStack } from '../bridge/call-stack.ts'
import { boundBy, descendants, enclosing, isFunction, literalText } from '../source-maps/script-syntax.ts'
import { isLibrary, type Traced } from '../source-maps/scripts.ts'
import { isOwn, type AppScripts } from './app-scripts.ts'
import { locationOf, unlessMinified, type CodePlace } from './issuer.ts'

/**
 * Matches the Navscope file that captures call stacks. Its URL shows where Navscope is, if an app loads Navscope from
 * outside node_modules.
 */
const CAPTURER = /^(.*\/)sources\/causes\/evidence\.[jt]s/
const RENDERER = /\/react-dom[/._-]|@vue\/runtime-/
/**
 * This many consecutive renderer frames mean that the renderer is running an effect or a handler. The code that called
 * the renderer did not ask to navigate, so tracing stops there.
 */
const RENDERER_RUN = 3

/** Router and React functions that appear between the app's call and Navscope. Used for a stack with no source map. */
const PLUMBING =
  /^(apply|run|navigate\w*|dispatch\w*|push|replace|redirect\w*|go|back|forward|open|issue\w*|(buildAnd)?commitLocation|startTransition|(replace|push)State|new)$/i
const RENDERING =
  /^(react_stack|runWithFiber|commit[A-Z]|executeDispatch|callWith|processDispatch|invoker|handleClick|internalOnClick)/

export async function traceFrames(scripts: AppScripts, calls: string | undefined): Promise<Traced[]> {
  const frames: Traced[] = []
  for (const { url, line, column } of unpackStack(calls)) {
    frames.push((await scripts.at(url)).origin(line - 1, column - 1))
    const run = frames.slice(-RENDERER_RUN)
    if (run.length === RENDERER_RUN && run.every(({ location }) => RENDERER.test(location.url))) break
  }
  const [, navscope] = CAPTURER.exec(frames[0]?.location.url ?? '') ?? []
  return frames.map((frame) =>
    navscope && frame.location.url.startsWith(navscope) ? { ...frame, library: true } : frame,
  )
}

/**
 * Returns the component name of a Vue file. It is the file's name, because no declaration encloses a Vue component's
 * code.
 */
export const componentOfFile = (file: string) => /([^/]+)\.vue$/.exec(file.replace(/\/index(?=\.vue$)/, ''))?.[1]

export function placeAt({ location, text }: Traced): CodePlace {
  const names = [componentOfFile(location.file) ?? [], text?.namesAround(location.line - 1) ?? []].flat()
  // Skip names of one or two letters: they name a timer or a memo, not a function.
  return {
    name: names.filter((name) => name.length > 2).join('.') || undefined,
    location: locationOf({ location, text }),
  }
}

const namesIn = (node: AnyNode) =>
  [node, ...descendants(node, () => true)].flatMap((one) => (one.type === 'Identifier' ? one.name : []))

/**
 * Whether a node is a string with part of an address or a route name, rather than a word such as "push" or "replace".
 */
function namesPlace(node: AnyNode): boolean {
  const text = node.type === 'TemplateElement' ? node.value.raw : (literalText(node) ?? '')
  return /^[/?]?\w/.test(text) && !/^(push|replace|navigate|string|object)$/i.test(text)
}

/**
 * Returns the wrapper around a frame, if any. A wrapper is an enclosing function whose parameter provides the
 * destination of the frame's call.
 */
function wrapperAround({ ran: { script, offset } }: Traced): AnyNode | undefined {
  const chain = script.program ? enclosing(script.program, offset) : []
  const call = chain.find(({ type }) => type === 'CallExpression' || type === 'NewExpression')
  const args = call && 'arguments' in call ? call.arguments : []
  // The History API takes the address last, after an unused title.
  const destination = args.length === 3 && literalText(args[1]!) === '' ? args[2] : args[0]
  if (!destination || [destination, ...descendants(destination, () => true)].some(namesPlace)) return undefined
  return chain.filter(isFunction).find((around) => {
    const given = new Set('params' in around ? around.params.flatMap(boundBy).map(({ name }) => name) : [])
    for (const node of descendants(around, (inner) => !isFunction(inner)))
      if (node.type === 'VariableDeclarator' && node.init && namesIn(node.init).some((name) => given.has(name)))
        for (const { name } of boundBy(node.id)) given.add(name)
    return namesIn(destination).some((name) => given.has(name))
  })
}

/**
 * Returns the nearest frame of the app's own code as `caller`. If that frame is in a wrapper, `caller` is instead the
 * frame that called the wrapper.
 */
export function callerIn(frames: readonly Traced[]): { caller: Traced; wrapper?: Traced } | undefined {
  const own = frames.filter(isOwn)
  let at = 0
  while (at < own.length - 1) {
    const { script } = own[at]!.ran
    const wrapper = wrapperAround(own[at]!)
    const isInside = ({ ran }: Traced) =>
      ran.script === script && wrapper!.start <= ran.offset && ran.offset < wrapper!.end
    const next = wrapper ? own.findIndex((frame, index) => index > at && !isInside(frame)) : -1
    // The next frame must have called the wrapper itself, and not just a function that the wrapper created earlier.
    const called = next < 0 ? undefined : frames[frames.indexOf(own[next]!) - 1]!.ran
    if (called?.script !== script || enclosing(script.program!, called.offset).find(isFunction) !== wrapper) break
    at = next
  }
  return own[at] && { caller: own[at]!, wrapper: at > 0 ? own[0] : undefined }
}

/** For a stack with no source maps: the name of the function that called the router, if the build has kept it. */
export function callerByName(calls: string | undefined): string | undefined {
  const frames = unpackStack(calls).map(({ name, url }) => ({ name: name.replace(/.*\./, ''), url }))
  const end = frames.findIndex(({ name }) => RENDERING.test(name))
  const caller = frames
    .slice(0, end < 0 ? undefined : end)
    .find(({ name, url }) => name && !isLibrary(url) && !PLUMBING.test(name))
  return unlessMinified(caller?.name)
}
