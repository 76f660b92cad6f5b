import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './run.js'

const PACKAGE_FOLDER = /(node_modules\/(@[^/]+\/)?[^/]+\/)+/

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'))

function licenceOf(folder) {
  const { name, version, license } = readJson(join(folder, 'package.json'))
  const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one))
  if (!file) throw new Error(`${name} is bundled in the extension, but has no licence file to ship with it.`)
  return `# ${name} ${version} (${license})\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`
}

/** Our licence, and then that of each package of which these source maps name a file. */
export function licencesFor(maps) {
  const sources = maps.flatMap((map) => readJson(map).sources)
  const folders = new Set(sources.flatMap((source) => PACKAGE_FOLDER.exec(source)?.[0] ?? []))
  return ['.', ...[...folders].sort((a, b) => a.localeCompare(b))]
    .map((folder) => licenceOf(join(root, folder)))
    .join('\n')
}
