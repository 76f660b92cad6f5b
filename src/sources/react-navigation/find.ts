import { findFiber, providedBy, type Fiber, type ReactRoot } from '../shared/fibers.ts'
import { describeGiven } from '../shared/start.ts'
import type { Container } from './container.ts'

export function checkContainer(given: unknown): Container {
  const { getRootState, addListener, preload } = Object(given) as Partial<Container & { preload: unknown }>
  if (typeof getRootState !== 'function' || typeof addListener !== 'function')
    throw new Error(`inspectRouter() takes the ref of a <NavigationContainer>. It got ${describeGiven(given)}.`)
  // `preload` was added in version 7.
  if (!preload) throw new Error('This is React Navigation 6 or older. The adapter needs version 7 or later.')
  return given as Container
}

/** Returns the outermost container, once a navigator is mounted inside it. */
export function containerIn({ current }: ReactRoot): object | undefined {
  const providesContainer = (fiber: Fiber) =>
    ['getRootState', 'resetRoot'].every((key) => key in (providedBy(fiber) ?? {}))
  const provider = findFiber(current, providesContainer)
  const container = provider && (providedBy(provider) as Partial<Container>)
  return container?.isReady?.() ? container : undefined
}
