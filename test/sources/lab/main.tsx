import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { setting } from './screens.jsx'

const apps = {
  navigator: () => import('./navigator.tsx'),
  'react-router': () => import('./react-router.tsx'),
  declarative: () => import('./declarative.tsx'),
  'tanstack-router': () => import('./tanstack-router.tsx'),
  'react-navigation': () => import('./react-navigation.tsx'),
  'address-bar': () => import('./address-bar.tsx'),
}

const { app } = await apps[setting('router')]()
createRoot(document.getElementById('root')!).render(<StrictMode>{app}</StrictMode>)
