import type { Container } from './container.ts'
import { checkContainer } from './find.ts'
import { navigationSource } from './navigation-source.ts'
import { inspectOnce, whenRendered, type InspectRouterOptions } from '../shared/start.ts'

export type { InspectRouterOptions }

/** What `createNavigationContainerRef`, `useNavigationContainerRef` or `useRef` returned. */
interface ContainerRef {
  readonly current: { getRootState(): unknown } | null
}

/**
 * Makes a web app that uses React Navigation available to the DevTools panel and the CLI. Pass the ref that the
 * `NavigationContainer` has, or will have. Returns a function that stops the inspection.
 */
export function inspectRouter(ref: ContainerRef, options?: InspectRouterOptions): () => void {
  return inspectOnce(ref, options, (serve) => {
    if (typeof document === 'undefined') throw new Error('The adapter for React Navigation works only on the web.')
    // Accept the container itself as well as a ref to it.
    const held = (): unknown => ('current' in Object(ref) ? ref.current : ref)
    if (!ref || held() != null) checkContainer(held())
    const find = () => {
      const container = held() as Partial<Container> | null
      return container && (container.isReady?.() ?? true) ? container : undefined
    }
    const start = (found: object) => serve(navigationSource(checkContainer(found), options?.samples))
    return whenRendered(find, start, 'a <NavigationContainer> with that ref, and a navigator inside it')
  })
}
