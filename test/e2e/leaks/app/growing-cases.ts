import { clean } from './bounded.ts'
import { leaking } from './growing.ts'
import { note } from './journal.ts'
import { menu } from './menu.ts'
import { settings } from './shared.ts'

// Screens of which nothing is held, and that leave something behind all the same.

function besideListener() {
  leaking.besideListener()
  note()
}

export const cases = Object.fromEntries(
  Object.entries({ ...leaking, besideListener, ...clean, menu }).map(([name, start]) => [name, { start }]),
)

function startTicking() {
  const model = { ticks: 0 }
  setInterval(() => model.ticks++, 60_000)
  return model
}
export const home = settings.has('tickingHome') ? { start: startTicking } : {}
