import { PARTS_OF_ANSWER } from '../limits.ts'
import { afterCall } from './after-call.ts'
import { refsTo, type Ledger, type Opened } from './ledger.ts'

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

/**
 * Tracks the results of `response.json()`. The browser parses them with no call stack, so heap samples cannot show
 * which code asked for them.
 */
export function watchParsedAnswers(ledger: Ledger): void {
  afterCall(Response.prototype, 'json', (_self, _args, parsing) => {
    const opened = ledger.open('answer', 'answer', { left: whileAlive([], 0) })
    void (parsing as Promise<unknown>).then(follow.bind(undefined, opened), ledger.close.bind(ledger, opened))
  })
}
