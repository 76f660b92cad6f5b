import { build } from 'vite'
import { expect, test } from 'vitest'
import { sourceAliases } from '../../scripts/source-aliases.js'

async function bundle(names) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias: sourceAliases },
    plugins: [
      {
        name: 'entry',
        resolveId: (id) => (id === 'entry' ? id : null),
        load: (id) => (id === 'entry' ? `export { ${names} } from 'navscope/react'` : null),
      },
    ],
    build: { write: false, rolldownOptions: { input: 'entry', preserveEntrySignatures: 'strict', external: /^react/ } },
  })
  return output[0].code
}

test('an app ships the bars and Link only if it imports them', async () => {
  const marks = ['navscope-bar-title', 'navscope-tab-bar', 'metaKey']
  const [bare, full] = [await bundle('NavigationView'), await bundle('NavigationView, NavigationBar, TabBar, Link')]
  expect(marks.filter((mark) => bare.includes(mark))).toEqual([])
  expect(marks.filter((mark) => full.includes(mark))).toEqual(marks)
})
