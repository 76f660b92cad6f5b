import { fiberOf, findFiber, functionOf, isComponent, propsOf, type Fiber } from '../shared/fibers.ts'

/** Finds the component that the app passed to `view` for a node. It is the component that gets `params` and `model`. */
export function viewComponentOf(id: number): object | undefined {
  const element = typeof document === 'undefined' ? null : document.querySelector(`[data-navscope-id="${id}"]`)
  const top = element && fiberOf(element)
  const isView = (fiber: Fiber) => isComponent(fiber) && 'params' in propsOf(fiber) && 'model' in propsOf(fiber)
  const isInnerNode = (fiber: Fiber) => fiber !== top && 'data-navscope-id' in propsOf(fiber)
  const found = top ? findFiber(top, (fiber) => isView(fiber) || isInnerNode(fiber)) : undefined
  return found && functionOf(found)
}
