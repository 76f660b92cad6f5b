import { afterCall } from './after-call.ts'
import { always, refsTo, weakly, type Ledger, type OpenThing, type OpenedKind } from './ledger.ts'

const prototypeOf = (name: string) => (Reflect.get(globalThis, name) as { prototype?: object } | undefined)?.prototype

const CONNECTIONS: [name: string, kind: OpenedKind, close: string, closedState?: number][] = [
  ['WebSocket', 'socket', 'close', 3],
  ['EventSource', 'socket', 'close', 2],
  ['BroadcastChannel', 'socket', 'close'],
  ['RTCPeerConnection', 'socket', 'close'],
  ['AudioContext', 'socket', 'close'],
  ['Worker', 'worker', 'terminate'],
]

const isNotIn = (connection: object, state: number | undefined) =>
  state === undefined || Reflect.get(connection, 'readyState') !== state

const callMethod = (object: object, name: string): unknown =>
  Reflect.apply(Reflect.get(object, name) as () => void, object, [])

/**
 * Over HTTP/1, six open streams block every other request to their server. So if one call stack has left streams open
 * in two earlier repeats, the older stream is closed. That stream still counts as open and is kept in memory, as if it
 * had not been closed.
 */
function spareConnections(): (source: EventSource, opened: OpenThing) => void {
  const { close } = Object.getOwnPropertyDescriptors(EventSource.prototype)
  const all: { source: WeakRef<EventSource>; opened: OpenThing; cutOff?: EventSource }[] = []
  return (source, opened) => {
    const earlier = all.filter(
      (one) => one.opened.stack === opened.stack && one.opened.repeat < opened.repeat && one.opened.left(),
    )
    for (const one of earlier.filter(({ opened: { repeat } }) => repeat < earlier.at(-1)!.opened.repeat)) {
      one.cutOff = one.source.deref()!
      one.opened.left = always
      close.value!.call(one.cutOff)
    }
    all.push({ source: new WeakRef(source), opened })
  }
}

function watchConnections(ledger: Ledger): void {
  const opened = new WeakMap<object, OpenThing>()
  const spare = spareConnections()
  for (const [name, kind, close, closedState] of CONNECTIONS) {
    afterCall(prototypeOf(name), close, (connection: object) => ledger.close(opened.get(connection)))
    afterCall(globalThis, name, (_self, _args, made) => {
      const connection = made as object
      const [left, release] = [weakly(isNotIn, connection, closedState), weakly(callMethod, connection, close)]
      opened.set(connection, ledger.open(kind, name, { left, release, objects: refsTo(connection) }))
      if (connection instanceof EventSource) spare(connection, opened.get(connection)!)
    })
  }
}

const isConnected = (node: Node) => node.isConnected

/** An observer that watches only the screen's own elements is collected with them, so it does not count. */
function watchObservers(ledger: Ledger): void {
  const observed = new WeakMap<object, Set<{ opened: OpenThing; target: WeakRef<object> }>>()
  function closeWhere(observer: object, target?: object): void {
    for (const one of observed.get(observer) ?? [])
      if (!target || one.target.deref() === target) ledger.close(one.opened)
  }
  for (const name of ['ResizeObserver', 'MutationObserver', 'IntersectionObserver', 'PerformanceObserver']) {
    afterCall(prototypeOf(name), 'observe', (observer: object, [target]: [object]) => {
      closeWhere(observer, target)
      const opened = ledger.open('observer', name, {
        left: target instanceof Node ? weakly(isConnected, target) : weakly(Boolean, observer),
        release: weakly(callMethod, observer, 'disconnect'),
        objects: refsTo(observer),
      })
      observed.set(observer, (observed.get(observer) ?? new Set()).add({ opened, target: new WeakRef(target) }))
    })
    afterCall(prototypeOf(name), 'unobserve', (observer: object, [target]: [object]) => closeWhere(observer, target))
    afterCall(prototypeOf(name), 'disconnect', (observer: object) => closeWhere(observer))
  }
}

function watchObjectUrls(ledger: Ledger): void {
  const opened = new Map<unknown, OpenThing>()
  afterCall(URL, 'createObjectURL', (_self, _args, url) =>
    opened.set(url, ledger.open('objectUrl', 'object URL', { left: always })),
  )
  afterCall(URL, 'revokeObjectURL', (_, [url]: [unknown]) => ledger.close(opened.get(url)))
}

/** Records sockets, workers, observers and object URLs. */
export function watchResources(ledger: Ledger): void {
  for (const watch of [watchConnections, watchObservers, watchObjectUrls]) watch(ledger)
}
