import { PICKED_COMPONENT } from '../../bridge/page-symbols.ts'
import { componentName } from '../../leaks/watch/react-components.ts'

/**
 * Stores a component where the panel can find it, since only DevTools can tell where a function is defined. Returns the
 * component's name.
 */
export function pickComponent(component: object | undefined): string | undefined {
  const value = component && new WeakRef(component)
  Object.defineProperty(globalThis, Symbol.for(PICKED_COMPONENT), { value, configurable: true })
  return componentName(component)?.slice(0, 200)
}
