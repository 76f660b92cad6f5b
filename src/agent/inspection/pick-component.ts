import { PICKED_COMPONENT } from '../../bridge/page-symbols.ts'
import { componentName } from '../../leaks/watch/react-components.ts'

/** Only DevTools can tell where a function is written, so this leaves it where the panel can ask. Gives its name. */
export function pickComponent(component: object | undefined): string | undefined {
  const value = component && new WeakRef(component)
  Object.defineProperty(globalThis, Symbol.for(PICKED_COMPONENT), { value, configurable: true })
  return componentName(component)?.slice(0, 200)
}
