import { patch } from '../../core/patch.ts'
import { PARTS_OF_ANSWER } from '../limits.ts'
import { afterCall, inHook, onUnhook } from './after-call.ts'
import { refsTo, stackHere, type Ledger, type Opened } from './ledger.ts'
import { PARSE_WRAPPER } from './markers.ts'

/** The outermost objects of a parsed response. An app often keeps only a part of a response, such as its `items`. */
function outerObjectsOf(answer: unknown): WeakRef<object>[] {
  const values = [answer]
  for (const value of values)
    if (typeof value === 'object' && value)
      values.push(
        ...Object.values(value)
          .filter((inner) => typeof inner === 'object')
          .slice(0, PARTS_OF_ANSWER - values.length),
      )
  return refsTo(...values)
}

const whileAlive = (parts: readonly WeakRef<object>[], bytes: number) => () =>
  parts.some((part) => part.deref()) && bytes

function follow(opened: Opened, answer: unknown): void {
  opened.left = whileAlive(outerObjectsOf(answer), JSON.stringify(answer).length)
}

/** A request whose answer has not been parsed, with the call stack that sent the request. */
interface Unparsed {
  request: WeakRef<XMLHttpRequest>
  opened: Opened
}

const hasAnswered = (request: XMLHttpRequest | undefined, text: unknown) =>
  request?.readyState === XMLHttpRequest.DONE && request.response === text

/**
 * Tracks parsed answers, because heap samples cannot show which code asked for them. The browser runs `response.json()`
 * with no call stack, and a library such as axios runs `JSON.parse` when its caller has long returned.
 */
export function watchParsedAnswers(ledger: Ledger): void {
  const open = (what: string) => ledger.open('answer', what, { left: whileAlive([], 0) })
  afterCall(Response.prototype, 'json', (_self, _args, parsing) => {
    const opened = open('json')
    void (parsing as Promise<unknown>).then(follow.bind(undefined, opened), ledger.close.bind(ledger, opened))
  })
  const unparsed = new Set<Unparsed>()
  afterCall(XMLHttpRequest.prototype, 'send', (request: XMLHttpRequest) => {
    unparsed.add({ request: new WeakRef(request), opened: open('text') })
  })
  function onParsed(text: unknown, answer: unknown): void {
    for (const one of unparsed) {
      const request = one.request.deref()
      if (!request) unparsed.delete(one)
      if (!hasAnswered(request, text)) continue
      unparsed.delete(one)
      // The stack of the parser comes first, and continues with that of the code that sent the request.
      one.opened.stack = `${stackHere().slice(0, -1)},${one.opened.stack.slice(1)}`
      follow(one.opened, answer)
      return
    }
  }
  // The wrapper calls the parser itself, so that the heap samples of all parsed data have the wrapper as their top frame.
  const { parse } = JSON
  const wrapper = {
    parseForApp(this: void, _call: unknown, ...args: Parameters<typeof parse>): unknown {
      const answer: unknown = parse(...args)
      if (unparsed.size > 0) inHook(onParsed.bind(undefined, args[0], answer))
      return answer
    },
  }
  onUnhook(patch(JSON, 'parse', wrapper[PARSE_WRAPPER]))
}
