// sign-in.ts
import { createNavigator, openUrl, screen, stack, switcher } from 'navscope'
import { browserEffects } from 'navscope/history'

const isSignedIn = () => document.cookie.includes('signedIn=yes') // your server sets it, beside the session's own

export const home = screen('home', { path: '/' })
export const invoice = screen('invoice', { path: '/invoices/:id' })

export const login = screen('login', {
  path: '/login',
  start: (self) => ({
    signIn() {
      const state = crypto.randomUUID()
      sessionStorage.setItem('oauthState', state)
      self.effect(openUrl, { url: `/auth/start?state=${state}`, sameTab: true }) // redirects to the provider
    },
  }),
})

async function redeem({ code, state }: { code?: string; state?: string }, signal: AbortSignal) {
  const expected = sessionStorage.getItem('oauthState')
  sessionStorage.removeItem('oauthState')
  if (!code || state !== expected) throw new Error('This sign-in was refused, or was not started here.')
  const response = await fetch('/auth/redeem', { method: 'POST', body: code, signal })
  if (!response.ok) throw new Error(`The sign-in failed with status ${response.status}.`)
  document.cookie = 'signedIn=yes; Path=/' // WebKit shows the response's own cookies only a moment later
}

export const callback = screen('callback', {
  path: '/callback?code&state',
  start: (self) => redeem(self.params, self.signal).then(() => void self.switchTo(main)),
})

const main = stack('main', {
  root: home,
  routes: [invoice],
  enter: () => isSignedIn() || { redirect: login, resume: true },
})

export const nav = createNavigator(switcher('app', { initial: main, routes: [login, callback] }), {
  effects: browserEffects,
})
