import { createNavigator, screen, stack } from 'navscope'
import { inspect } from 'navscope/inspect'
import { clean } from './clean.ts'
import { note } from './journal.ts'
import { leaking } from './leaking.ts'
import { menu } from './menu.ts'

const besideListener = () => (leaking.besideListener(), note())
const routes = Object.entries({ ...leaking, besideListener, ...clean, menu }).map(([name, start]) =>
  screen(name, { start }),
)

function startTicking() {
  const model = { ticks: 0 }
  setInterval(() => model.ticks++, 60_000)
  return model
}
const home = screen('home', location.search.includes('tickingHome') ? { start: startTicking } : {})
inspect(createNavigator(stack('app', { root: home, routes })))
