import { afterCall } from './after-call.ts'
import { refsTo, weakly, type Ledger, type OpenThing } from './ledger.ts'
import { isReactContainer } from './react-components.ts'

type Call = [type: string, callback: object | null, options?: boolean | AddEventListenerOptions]

const captures = ([, , options]: Call) => (typeof options === 'object' ? !!options?.capture : !!options)
const keyOf = (call: Call) => `${call[0]} ${captures(call)}`

/** For each event target, the repeats that added a listener to it. */
const repeatsOf = new WeakMap<EventTarget, Set<number>>()

/**
 * Whether the target lives longer than a screen. A listener on the screen's own object is collected with that object,
 * so it is not what keeps the screen alive.
 */
function outlastsScreens(target: EventTarget, _callback: object): boolean {
  if (target instanceof Node) return target.isConnected
  return target instanceof MediaQueryList || repeatsOf.get(target)!.size > 1
}

function stopListening(target: EventTarget, callback: object, type: string, capture: boolean): void {
  target.removeEventListener(type, callback as EventListener, capture)
}

/**
 * Records each event listener and each React root. A root is detected by the listeners that it adds to its container.
 */
export function watchListeners(ledger: Ledger): void {
  const added = new WeakMap<EventTarget, WeakMap<object, Map<string, OpenThing>>>()
  const containers = new WeakSet<EventTarget>()

  function onAdd(target: EventTarget, call: Call): void {
    const [type, callback, options] = call
    if (!callback) return
    if (!containers.has(target) && isReactContainer(target)) {
      containers.add(target)
      ledger.open('root', 'React root', { left: weakly(isReactContainer, target), objects: refsTo(target) })
    }
    if (containers.has(target) && target !== document) return
    const byCallback = added.get(target) ?? new WeakMap<object, Map<string, OpenThing>>()
    const byKey = byCallback.get(callback) ?? new Map<string, OpenThing>()
    added.set(target, byCallback.set(callback, byKey))
    repeatsOf.set(target, (repeatsOf.get(target) ?? new Set()).add(ledger.repeat))
    const { signal } = Object(options) as AddEventListenerOptions
    // The browser ignores a listener that is added twice, so it must count only once.
    ledger.close(byKey.get(keyOf(call)))
    const opened = ledger.open('listener', String(type), {
      left: weakly(outlastsScreens, target, callback),
      release: weakly(stopListening, target, callback, type, captures(call)),
      objects: refsTo(callback),
    })
    byKey.set(keyOf(call), opened)
    if (signal) closeOnAbort(signal, opened)
  }

  const { addEventListener: listen } = Object.getOwnPropertyDescriptors(EventTarget.prototype)
  function closeOnAbort(signal: AbortSignal, opened: OpenThing): void {
    if (signal.aborted) ledger.close(opened)
    else listen.value!.call(signal, 'abort', ledger.close.bind(ledger, opened))
  }

  function onRemove(target: EventTarget, call: Call): void {
    if (call[1]) ledger.close(added.get(target)?.get(call[1])?.get(keyOf(call)))
  }

  afterCall(EventTarget.prototype, 'addEventListener', onAdd)
  afterCall(EventTarget.prototype, 'removeEventListener', onRemove)
  afterCall(MediaQueryList.prototype, 'addListener', (list: EventTarget, [callback]: [object]) =>
    onAdd(list, ['change', callback]),
  )
  afterCall(MediaQueryList.prototype, 'removeListener', (list: EventTarget, [callback]: [object]) =>
    onRemove(list, ['change', callback]),
  )
}
