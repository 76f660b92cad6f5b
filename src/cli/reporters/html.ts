import { leakDetails, leakTitle, routeWithUrl, unpainted } from '../../automation/leaks/report/describe-leak.ts'
import type { Leak } from '../../leaks/judge/verdict.ts'
import { plain } from '../../automation/plain-text.ts'
import { describeBytes } from '../../leaks/judge/describe-cost.ts'
import type { LeakRun } from '../leaks/leak-run.ts'
import { lastLine, sectionsOf } from './sections.ts'

const STYLE = `:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.4rem } h2 { margin: 1.5rem 0 .5rem; font-size: 1.05rem }
article { margin: 1rem 0; padding: 0 1rem 1rem; border: 1px solid #8885; border-radius: 8px }
pre { margin: 0; overflow: auto; font-size: 13px }
svg { display: block; max-width: 100%; margin-bottom: .75rem; font-size: 11px; text-anchor: middle; fill: currentColor }
rect { fill: light-dark(#c5221f, #f28b82) }`

const BAR = { width: 44, pitch: 64, height: 70, text: 16 }

const escape = (text: string) => plain(text).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`)
const prose = (text: string) => escape(text).replace(/`([^`]+)`/g, '<code>$1</code>')

function chartOf(byVisit: readonly number[]): string {
  const { width, pitch, height, text } = BAR
  const bars = byVisit.map((bytes, index) => {
    const tall = Math.max(1, Math.round((height * bytes) / Math.max(...byVisit, 1)))
    const [middle, top] = [index * pitch + pitch / 2, text + height - tall]
    return `<rect x="${middle - width / 2}" y="${top}" width="${width}" height="${tall}"/>
<text x="${middle}" y="${top - 4}">${describeBytes(bytes)}</text><text x="${middle}" y="${height + 2 * text - 2}">visit ${index + 1}</text>`
  })
  const size = `width="${byVisit.length * pitch}" height="${height + 2 * text}"`
  return `<svg role="img" aria-label="The memory that is left of the measured visits, added up" ${size}>${bars.join('')}</svg>`
}

function articleOf(leak: Leak): string {
  const chart = leak.growth ? chartOf(leak.growth.byVisit) : ''
  return `<article><h2>${prose(leakTitle(leak))}</h2>${chart}<pre>${leakDetails(leak).map(escape).join('\n')}</pre></article>`
}

function listOf(title: string, items: readonly string[]): string {
  return items.length > 0 ? `<h2>${title}</h2><ul>${items.map((item) => `<li>${prose(item)}</li>`).join('')}</ul>` : ''
}

/** The run as one page that needs no other file and runs no script. `subject` says what was checked, and when. */
export function htmlReport(run: LeakRun, subject = ''): string {
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>Navscope leaks</title><style>${STYLE}</style>`,
    `<h1>${escape(lastLine(run, unpainted))}</h1>`,
    `<p>${escape(subject)}</p>`,
    ...run.leaks.map(articleOf),
    ...sectionsOf(run).map(({ title, items }) => listOf(title, items)),
    listOf(
      'Routes covered',
      run.visited.map((route) => routeWithUrl(route, run.urls)),
    ),
    listOf(
      'Recordings',
      run.recordings.map(({ file }) => file),
    ),
  ].join('\n')
}
