import { patch } from '../../core/patch.ts'
import { PARTS_OF_ANSWER } from '../limits.ts'
import { afterCall, inHook, onUnhook } from './after-call.ts'
import { refsTo, stackAfter, type Ledger, type OpenThing } from './ledger.ts'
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

function follow(opened: OpenThing, answer: unknown): void {
  opened.left = whileAlive(outerObjectsOf(answer), JSON.stringify(answer).length)
}

/** A request whose answer has not been parsed, with the call stack that sent the request. */
interface Unparsed {
  request: WeakRef<XMLHttpRequest>
  opened: OpenThing
}

const hasAnswered = (request: XMLHttpRequest | undefined, text: unknown) =>
  request?.readyState === XMLHttpRequest.DONE && request.response === text

const openAnswer = (ledger: Ledger, what: 'json' | 'text') => ledger.open('answer', what, { left: whileAlive([], 0) })

/** The browser runs `response.json()` with no call stack. */
function watchResponses(ledger: Ledger): void {
  afterCall(Response.prototype, 'json', (_self, _args, parsing) => {
    const opened = openAnswer(ledger, 'json')
    void (parsing as Promise<unknown>).then(follow.bind(undefined, opened), ledger.close.bind(ledger, opened))
  })
}

/** A library such as axios runs `JSON.parse` on the text of an answer when its caller has long returned. */
function watchParsedTexts(ledger: Ledger): void {
  const unparsed = new Set<Unparsed>()
  afterCall(XMLHttpRequest.prototype, 'send', (request: XMLHttpRequest) => {
    unparsed.add({ request: new WeakRef(request), opened: openAnswer(ledger, 'text') })
  })
  function onParsed(text: unknown, answer: unknown): void {
    for (const one of unparsed) {
      const request = one.request.deref()
      if (!request) unparsed.delete(one)
      if (!hasAnswered(request, text)) continue
      unparsed.delete(one)
      one.opened.stack = stackAfter(one.opened.stack)
      follow(one.opened, answer)
      return
    }
  }
  // The wrapper calls the parser itself, so that the heap samples of all parsed data have the wrapper as their top
  // frame.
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

/** Tracks parsed answers, because heap samples cannot show which code asked for them. */
export function watchParsedAnswers(ledger: Ledger): void {
  for (const watch of [watchResponses, watchParsedTexts]) watch(ledger)
}
