import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'

// The first segment of the URL picks the router, and is the base path of its app.
const apps = {
  navigator: () => import('./navigator.tsx'),
  'react-router': () => import('./react-router.tsx'),
  declarative: () => import('./declarative.tsx'),
  'tanstack-router': () => import('./tanstack-router.tsx'),
  'react-navigation': () => import('./react-navigation.tsx'),
}

const base = location.pathname.split('/')[1]
const { start } = await apps[base]()
const container = document.getElementById('root')!
const root = createRoot(container)
const { app, ...handles } = start(`/${base}`, container)
Object.assign(window, handles)
root.render(<StrictMode>{app}</StrictMode>)
