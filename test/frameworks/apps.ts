import { expect } from 'vitest'
import { source } from '../sources/sources.ts'

const PATHS = { home: 'index', product: 'products.:id', reset: 'reset.:token' }
const FILES = { home: 'index', product: 'products.[id]', reset: 'reset.[token]' }
const GUESSED = { names: { ...PATHS, reset: 'reset.[redacted:token]' }, has: ['learning'], router: 'Address bar' }
const NEXT_APP = { app: 'current/next-app', server: 'next', router: 'Next.js', names: FILES, has: ['learning'] }

/** A production build has lost its components' names. */
const attached = (name, around, options) =>
  source(name, around, {
    isAttached: true,
    survivor: { kind: 'component', name: expect.any(String) },
    ...options,
  })

/** The same screens on each framework, with no Navscope in any of them. `router` is the name that its agent takes. */
export const APPS = [
  attached('Next.js App Router', 'app', { ...NEXT_APP, base: '/shop' }),
  attached('Next.js App Router with cacheComponents', 'app', {
    ...NEXT_APP,
    env: { CACHE_COMPONENTS: '1' },
    has: ['learning', 'hiding'],
  }),
  attached('Next.js Pages Router', 'app', {
    app: 'current/next-pages',
    server: 'next',
    base: '/shop',
    router: 'Next.js',
    names: FILES,
  }),
  attached('React Router 6 on React 18', 'app/root', {
    app: 'react-18/react-router-6',
    base: '/shop',
    router: 'React Router',
    names: PATHS,
  }),
  attached("React Router 6's useRoutes on React 18", 'app', {
    app: 'react-18/react-router-6-declarative',
    router: 'React Router',
    names: PATHS,
    has: ['learning'],
  }),
  attached("React Router's framework mode", 'app/root', {
    app: 'current/react-router-framework',
    server: 'react-router',
    router: 'React Router',
    has: ['learning'],
  }),
  attached('Vue Router', 'app', {
    app: 'current/vue',
    base: '/shop',
    router: 'Vue Router',
    names: PATHS,
    survivor: { kind: 'state' },
  }),
  attached('wouter', 'app', { app: 'current/wouter', ...GUESSED }),
  attached('React Router 5 on React 18', 'app', { app: 'react-18/react-router-5', ...GUESSED }),
]
