import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { startNode } from '../leaks/run-node.ts'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'

export const serveNotes = (build) =>
  serveApp(join(import.meta.dirname, 'app'), { mode: 'production', define: { BUILD: JSON.stringify(build) } })

/** A user's folder with the built package. */
export function makeProject(options?) {
  const built = copyPackage(options)
  const path = (file) => join(built.dir, file)
  const write = (file, content) =>
    writeFileSync(path(file), typeof content === 'string' ? content : JSON.stringify(content))
  const cli = (...args) => startNode([built.cli, ...args], { cwd: built.dir }).ended
  copyFileSync(join(import.meta.dirname, 'flows.js'), path('flows.js'))
  return {
    ...built,
    main: built.cli,
    path,
    write,
    cli,
    text: (file) => readFileSync(path(file), 'utf8'),
    /** Records one of the flows as `<flow>.json`. */
    record(flow, url, backend) {
      write('storage.json', backend.storageFor(url))
      write(`${flow}.js`, `export { ${flow} as default } from './flows.js'`)
      return cli('record', url, '--out', `${flow}.json`, '--script', `${flow}.js`, '--storage-state', 'storage.json')
    },
  }
}
