import { afterCall } from './after-call.ts'
import { whileAlive, type Ledger, type Opened, type OpenedKind } from './ledger.ts'

const prototypeOf = (name: string) => (Reflect.get(globalThis, name) as { prototype?: object } | undefined)?.prototype

const CONNECTIONS: [name: string, kind: OpenedKind, close: string, closedState?: number][] = [
  ['WebSocket', 'socket', 'close', 3],
  ['EventSource', 'socket', 'close', 2],
  ['BroadcastChannel', 'socket', 'close'],
  ['RTCPeerConnection', 'socket', 'close'],
  ['AudioContext', 'socket', 'close'],
  ['Worker', 'worker', 'terminate'],
]

const isNotIn = (state: number | undefined) => (connection: object) =>
  state === undefined || Reflect.get(connection, 'readyState') !== state

function watchConnections(ledger: Ledger): void {
  const opened = new WeakMap<object, Opened>()
  for (const [name, kind, close, closedState] of CONNECTIONS) {
    afterCall(prototypeOf(name), close, (connection: object) => ledger.close(opened.get(connection)))
    afterCall(globalThis, name, (connection: object) => {
      opened.set(connection, ledger.open(kind, name, whileAlive(connection, isNotIn(closedState))))
    })
  }
}

const isConnected = (node: Node) => node.isConnected

/** One that watches only the screen's own elements goes with them. */
function watchObservers(ledger: Ledger): void {
  const observed = new WeakMap<object, Set<{ opened: Opened; target: WeakRef<object> }>>()
  function closeWhere(observer: object, target?: object): void {
    for (const one of observed.get(observer) ?? [])
      if (!target || one.target.deref() === target) ledger.close(one.opened)
  }
  for (const name of ['ResizeObserver', 'MutationObserver', 'IntersectionObserver', 'PerformanceObserver']) {
    afterCall(prototypeOf(name), 'observe', (observer: object, [target]: [object]) => {
      closeWhere(observer, target)
      const opened = ledger.open(
        'observer',
        name,
        target instanceof Node ? whileAlive(target, isConnected) : whileAlive(observer),
      )
      observed.set(observer, (observed.get(observer) ?? new Set()).add({ opened, target: new WeakRef(target) }))
    })
    afterCall(prototypeOf(name), 'unobserve', (observer: object, [target]: [object]) => closeWhere(observer, target))
    afterCall(prototypeOf(name), 'disconnect', (observer: object) => closeWhere(observer))
  }
}

const always = () => true

function watchObjectUrls(ledger: Ledger): void {
  const opened = new Map<unknown, Opened>()
  afterCall(URL, 'createObjectURL', (_self, _args, url) =>
    opened.set(url, ledger.open('objectUrl', 'object URL', always)),
  )
  afterCall(URL, 'revokeObjectURL', (_, [url]: [unknown]) => ledger.close(opened.get(url)))
}

function watchElements(ledger: Ledger): void {
  const inserted = new WeakSet<Node>()
  function onInsert(nodes: unknown[]): void {
    for (const node of nodes) {
      if (!(node instanceof Element) || !node.isConnected || inserted.has(node)) continue
      inserted.add(node)
      ledger.open('element', `<${node.localName}>`, whileAlive(node, isConnected))
    }
  }
  for (const name of ['appendChild', 'insertBefore']) afterCall(Node.prototype, name, (_, [node]) => onInsert([node]))
  for (const name of ['append', 'prepend', 'before', 'after', 'insertAdjacentElement'])
    afterCall(Element.prototype, name, (_, nodes) => onInsert(nodes))
}

/** Notes sockets, workers, observers, object URLs, and the elements that are put into the document. */
export function watchResources(ledger: Ledger): void {
  for (const watch of [watchConnections, watchObservers, watchObjectUrls, watchElements]) watch(ledger)
}
