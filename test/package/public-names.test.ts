import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { copyPackage } from '../e2e/support/copy-package.ts'
import { flagsIn, helpOfCommands } from './cli-help.ts'
import { exportsOf, reachableMembers } from './declared-names.ts'
import { ENTRIES } from './entries.ts'

const built = copyPackage()
afterAll(built.remove)

const declarationFile = ({ file }) => join(built.dir, file.replace(/\.js$/, '.d.ts'))

test('the public names are those in public-names.txt; if a change is meant, run `npm run names`', async () => {
  const commands = [...(await helpOfCommands(built))].sort(([a], [b]) => a.localeCompare(b, 'en'))
  const sections = [
    ['exports of package.json', Object.keys(manifest.exports)],
    ...ENTRIES.map((entry) => [entry.name, exportsOf(declarationFile(entry))]),
    ['members of the types that those lead to', reachableMembers(ENTRIES.map(declarationFile))],
    ...commands.map(([, { stdout }]) => [/^Usage: (.+)/.exec(stdout)[1], flagsIn(stdout)]),
  ]
  const text = sections.map(([title, lines]) => [`# ${title}`, ...lines, ''].join('\n')).join('\n')
  await expect(text).toMatchFileSnapshot('public-names.txt')
})
