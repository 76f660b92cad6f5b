import { syncHistory } from 'navscope/history'
import 'navscope/styles.css'
import { createRoot, hydrateRoot } from 'react-dom/client'
import { createLibrary, Library } from './library.tsx'

const [base] = /^\/(library|served)/.exec(location.pathname) ?? []
const root = document.querySelector('#root')

/** The running screen on top. */
window.front = () => [...document.querySelectorAll('.navscope-screen:not([hidden], [hidden] *, [data-ghost])')].at(-1)

if (base) {
  const nav = createLibrary(base)
  Object.assign(window, { nav, rendered: [], served: root.querySelector('h1') })
  syncHistory(nav)
  if (base === '/served') hydrateRoot(root, <Library nav={nav} />)
  else createRoot(root, { onCaughtError() {} }).render(<Library nav={nav} />)
} else void import('./members.tsx').then(({ start }) => start())
