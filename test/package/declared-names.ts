import { dirname, join } from 'node:path'
import { childrenOf, parseFile } from './module-graph.ts'

// Reads the names that an app can write from the built declaration files.

const modules = new Map()
const nameOf = (key) => key.name ?? key.value
const fileFor = (from, source) => join(dirname(from), source.replace(/\.(tsx?|js)$/, '.d.ts'))

/** A module's own declarations, the names that it takes from others, and its exports. */
function readModule(file) {
  if (modules.has(file)) return modules.get(file)
  const module = { declarations: [], links: new Map(), exports: [] }
  for (const statement of parseFile(file).body) {
    if (statement.type === 'ExportAllDeclaration') throw new Error(`${file}: name each export, in place of "export *".`)
    const isExport = statement.type === 'ExportNamedDeclaration'
    const declaration = statement.declaration ?? statement
    for (const node of (declaration.declarations ?? [declaration]).filter(({ id }) => id)) {
      module.declarations.push({ file, name: node.id.name, node })
      if (isExport) module.exports.push(node.id.name)
    }
    for (const { imported, local, exported } of statement.specifiers ?? []) {
      const source = statement.source?.value
      if (exported) module.exports.push(nameOf(exported))
      if (source?.startsWith('.'))
        module.links.set(nameOf(exported ?? local), { file: fileFor(file, source), name: nameOf(imported ?? local) })
    }
  }
  modules.set(file, module)
  return module
}

/** None for a name that is not ours, such as `Promise` or a type parameter. */
function declarationsOf(file, name) {
  const { declarations, links } = readModule(file)
  const link = links.get(name)
  return link ? declarationsOf(link.file, link.name) : declarations.filter((one) => one.name === name)
}

const isHidden = (node) => /private|protected/.test(node.accessibility) || node.key?.type === 'PrivateIdentifier'
const visibleChildrenOf = (node) => childrenOf(node).filter((child) => !isHidden(child))
const textOf = (type) => (typeof type?.literal?.value === 'string' ? type.literal.value : undefined)

function mentionedBy(file, node) {
  const source = node.type === 'TSImportType' && node.source.value
  const own = source
    ? source.startsWith('.') && declarationsOf(fileFor(file, source), node.qualifier?.name)
    : declarationsOf(file, (node.typeName ?? node.exprName ?? node.superClass ?? node.expression)?.name)
  return [...(own || []), ...visibleChildrenOf(node).flatMap((child) => mentionedBy(file, child))]
}

/** `Outcome.status`, `Outcome.status = 'applied'`, and `Command(push).route` for one of a union's shapes. */
function membersOf(node, owner) {
  const tag = node.members?.find(({ key }) => key?.name === 'type')
  const variant = textOf(tag?.typeAnnotation?.typeAnnotation)
  const key = node.key && !node.computed && nameOf(node.key)
  const path = variant ? `${owner}(${variant})` : key ? `${owner}.${key}` : owner
  const choices = node.type === 'TSUnionType' ? node.types.map(textOf).filter(Boolean) : []
  const bases = [...(node.extends ?? []).map((base) => base.expression), node.superClass].filter((base) => base?.name)
  return [
    ...(key || variant ? [node.optional ? `${path}?` : path] : []),
    ...choices.map((choice) => `${path} = '${choice}'`),
    ...bases.map((base) => `${path} extends ${base.name}`),
    ...visibleChildrenOf(node).flatMap((child) => (variant && child === tag ? [] : membersOf(child, path))),
  ]
}

const sorted = (lines) => [...new Set(lines)].sort((a, b) => a.localeCompare(b, 'en'))

/** `value createNavigator` or `type Navigator`, for each export of a declaration file. */
export function exportsOf(file) {
  const isType = ({ node }) => /^TS(Interface|TypeAlias)/.test(node.type)
  // What is passed on from another package has no declaration here, and counts as a value.
  const kindOf = (declarations) => (declarations.length > 0 && declarations.every(isType) ? 'type' : 'value')
  return sorted(readModule(file).exports.map((name) => `${kindOf(declarationsOf(file, name))} ${name}`))
}

/** The members of every type that the exports of these files lead to, whether or not it is exported itself. */
export function reachableMembers(files) {
  const reached = new Set(
    files.flatMap((file) => readModule(file).exports.flatMap((name) => declarationsOf(file, name))),
  )
  for (const { file, node } of reached) for (const declaration of mentionedBy(file, node)) reached.add(declaration)
  return sorted([...reached].flatMap(({ name, node }) => membersOf(node, name)))
}
