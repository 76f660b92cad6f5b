import { syncHistory } from 'navscope/history'
import { NavigationBar, NavigationView, view } from 'navscope/react'
import { use } from 'react'
import { createRoot } from 'react-dom/client'
import { callback, home, invoice, login, nav } from './sign-in.ts'

const views = [
  view(home, () => <NavigationBar title="home" />),
  view(invoice, ({ params }) => <NavigationBar title={`invoice ${params.id}`} />),
  view(login, ({ model }) => (
    <NavigationBar title="login" trailing={<button onClick={() => model.signIn()}>Sign in</button>} />
  )),
  view(callback, ({ model }) => use(model), { fallback: 'Signing in…' }),
]

export function start() {
  syncHistory(nav)
  createRoot(document.querySelector('#root'), { onCaughtError() {} }).render(
    <NavigationView navigator={nav} views={views} />,
  )
  window.nav = nav
}
