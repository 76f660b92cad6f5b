import { errorPrompt } from 'navscope'
import { browserEffects, syncHistory } from 'navscope/history'
import { NavigationView } from 'navscope/react'
import 'navscope/styles.css'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { keepSession } from './keep-session.ts'
import { copyLink, createShop } from './routes.ts'
import { Session } from './session.ts'
import './shop.css'
import './screens.css'
import './designer/designer.css'
import { views } from './views.tsx'

const session = new Session()
keepSession(session)

const nav = createShop(session, {
  effects: [
    ...browserEffects,
    copyLink.handle(async ({ url }) => {
      try {
        await navigator.clipboard.writeText(new URL(url, location.href).href)
      } catch (error) {
        nav.open(errorPrompt(error, { title: 'The link was not copied' }))
      }
    }),
  ],
})

// The tooling goes first, so that it sees the link that the page was opened with.
if (import.meta.env.DEV) {
  const { inspect } = await import('navscope/inspect')
  inspect(nav, { state: { save: session.read, load: session.write } })
}
syncHistory(nav, { base: import.meta.env.BASE_URL })

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <NavigationView navigator={nav} views={views} documentTitle={(title) => `${title} · Kiln`} />
  </StrictMode>,
)
