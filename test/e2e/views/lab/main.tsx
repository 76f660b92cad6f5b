import { alertPrompt, confirmPrompt, createNavigator, errorPrompt } from 'navscope'
import { browserEffects } from 'navscope/history'
import { afterTransition, NavigationView, promptViews, sheet, view } from 'navscope/react'
import { StrictMode } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { engineOf } from '../../../../src/core/navigator.ts'
import styles from '../../../../src/react/styles.css?inline'
import * as declared from './routes.ts'
import { createScreens, own, probe } from './screens.tsx'

const routes = { ...declared }
const styleSheet = document.head.appendChild(document.createElement('style'))
const cleanups = []

/** Renders a new navigator at the end of the page. `components` names entries of `own`, by route. */
function add({ root = 'app', options = {}, components = {}, sheets = {}, errorView, box = '', ...props } = {}) {
  const screens = createScreens()
  const views = Object.keys({ ...screens, ...components, ...options }).map((name) =>
    view(routes[name], own[components[name]] ?? screens[name] ?? null, {
      ...options[name],
      host: sheets[name] && sheet({ ...sheets[name], onDetent: (detent) => probe.detents.push(detent) }),
    }),
  )
  const nav = createNavigator(routes[root], { effects: browserEffects, onError() {}, onRejected() {} })
  const element = document.body.appendChild(Object.assign(document.createElement('div'), { id: box ? '' : 'root' }))
  element.style.cssText = box
  const reactRoot = createRoot(element, { onCaughtError() {} })
  const modals = { toast: own.Toast, drawer: own.Drawer }
  flushSync(() =>
    reactRoot.render(
      <StrictMode>
        <NavigationView
          navigator={nav}
          views={[...views, ...promptViews]}
          modals={modals}
          errorView={own[errorView]}
          documentTitle={(title) => `${title} · Lab`}
          {...props}
        />
      </StrictMode>,
    ),
  )
  cleanups.push(() => reactRoot.unmount())
  return nav
}

function clear() {
  for (const cleanup of cleanups.splice(0)) cleanup()
  document.body.replaceChildren()
}

function mount({ css = '', styled = true, dir = 'ltr', ...setup } = {}) {
  clear()
  document.dir = dir
  styleSheet.textContent = (styled ? styles : '') + css
  Object.assign(probe, { renders: [], detents: [], arrivals: [], asked: 0, mayLeave: false, isBroken: true })
  const events = []
  const nav = add(setup)
  nav.subscribe(({ type, route, command, status, during }) =>
    events.push([type, route ?? command?.type ?? during, status].filter(Boolean).join(' ')),
  )
  Object.assign(window, { nav, events, engine: engineOf(nav) })
}

Object.assign(window, {
  lab: { mount, add, clear },
  probe,
  afterTransition,
  alertPrompt,
  confirmPrompt,
  errorPrompt,
  sheet,
  to: routes,
  /** The element of the last running node of a route. */
  node: (route) => [...document.querySelectorAll(`[data-navscope-id][data-route="${route}"]`)].at(-1),
  /** The titles of the running screens that are painted. */
  visible: () =>
    [...document.querySelectorAll('.navscope-screen[data-navscope-id]')]
      .filter((screen) => screen.checkVisibility({ visibilityProperty: true }))
      .map((screen) => screen.ariaLabel ?? screen.dataset.route),
  /** Resolves once React has drawn the commands issued so far. */
  drawn: () => new Promise((resolve) => setTimeout(resolve)),
})
