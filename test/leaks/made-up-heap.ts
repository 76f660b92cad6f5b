import { explainLeaks, readHeapSnapshot } from '../../src/leaks/holders/index.ts'

const NODE_TYPES = ['hidden', 'array', 'string', 'object', 'code', 'closure', 'native', 'synthetic']
const EDGE_TYPES = ['context', 'element', 'property', 'internal', 'hidden', 'shortcut', 'weak']
const NODE_FIELDS = ['type', 'name', 'id', 'self_size', 'edge_count', 'detachedness']

/** Builds a small heap in V8's format. A node is its index, which is also its id. */
export function madeUpHeap() {
  const nodes = []
  const locations = []
  const scripts = []
  const finished = []
  const weakRefs = []
  const node = (name = 'Object', type = 'object', detached = false) =>
    nodes.push({ name, type, detached, edges: [] }) - 1
  /** Returns `to`, so that calls nest. */
  const link = (from, name, to = node(), type = typeof name === 'number' ? 'element' : 'property') => {
    nodes[from].edges.push({ name, to, type })
    return to
  }
  const root = node('', 'synthetic')
  const window = link(root, 1, node('Window / http://app.test'))
  const markers = link(window, 'markers')

  function text() {
    const strings = new Map()
    const string = (value) => strings.get(value) ?? strings.set(value, strings.size).size - 1
    const edges = nodes.flatMap((each) => each.edges)
    return JSON.stringify({
      snapshot: {
        meta: {
          node_fields: NODE_FIELDS,
          node_types: [NODE_TYPES, 'string'],
          edge_fields: ['type', 'name_or_index', 'to_node'],
          edge_types: [EDGE_TYPES, 'string_or_number'],
          location_fields: ['object_index', 'script_id', 'line', 'column'],
        },
        node_count: nodes.length,
        edge_count: edges.length,
      },
      nodes: nodes.flatMap(({ type, name, edges: own, detached }, id) => {
        return [NODE_TYPES.indexOf(type), string(name), id, 16, own.length, detached ? 2 : 0]
      }),
      edges: edges.flatMap(({ type, name, to }) => {
        return [EDGE_TYPES.indexOf(type), typeof name === 'number' ? name : string(name), to * NODE_FIELDS.length]
      }),
      trace_tree: [[1, [2, '"]}']]],
      locations,
      strings: [...strings.keys()],
    })
  }

  return {
    root,
    window,
    node,
    link,
    finished,
    weakRefs,
    text,
    /** The model of a new finished node. With `null`, one that went before the snapshot. */
    survivor(route = 'product', object = node('Model')) {
      const marker = `navscope:survivor:test:${finished.length}`
      const weakRef = link(markers, marker, node('WeakRef'))
      weakRefs.push(weakRef)
      if (object !== null) link(weakRef, 'target', object, 'weak')
      finished.push({ nodeId: finished.length, route, path: route, survivors: [{ kind: 'model', marker }] })
      return object
    },
    /** A function whose one captured variable holds `held`. Scripts are numbered from 1, in the order of first use. */
    closure(name, held, { line = 0, column = 0, url = 'http://app.test/app.js' } = {}) {
      if (!scripts.includes(url)) scripts.push(url)
      const closure = node(name, 'closure')
      locations.push(closure * NODE_FIELDS.length, scripts.indexOf(url) + 1, line, column)
      const shared = link(closure, 'shared', node(name, 'code'), 'internal')
      link(link(shared, 'script', node('script', 'code'), 'internal'), 'name', node(url, 'string'), 'internal')
      link(link(closure, 'context', node('system / Context'), 'internal'), 'held', held, 'context')
      return closure
    },
    /** A chain of the browser's own objects. Returns the last. */
    natives: (from, ...names) => names.reduce((holder, name) => link(holder, 1, node(name, 'native')), from),
    explain: async (access) => explainLeaks(await readHeapSnapshot([text()]), finished, access),
  }
}
