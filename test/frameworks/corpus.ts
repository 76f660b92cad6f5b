import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { serveFramework } from './serve.ts'

const read = (file) => readFileSync(join(import.meta.dirname, 'libraries/corpus', file), 'utf8')

/** The lines that a file marks as origins. One that only wraps another file's screen has that file's. */
function originsIn(file) {
  const text = read(`cases/${file}`)
  const wrapped = /^import \* as \w+ from '\.\/(.*)'/m.exec(text)?.[1]
  const lines = text.split('\n').flatMap((line, index) => (/\bLEAK\b/.test(line) ? `${file}:${index + 1}` : []))
  return wrapped ? originsIn(wrapped) : lines
}

/** Each screen of the corpus, with what `npm run bench -- leak-labels` has measured of it. */
export const CASES = Object.entries(JSON.parse(read('labels.json'))).map(([path, label]) => ({
  path,
  route: path.slice(1).replace('/', '.'),
  origins: originsIn(`${path.split('/')[1]}.jsx`),
  ...label,
}))

export const serveCorpus = (mode = 'production') => serveFramework({ app: 'libraries/corpus', mode })
