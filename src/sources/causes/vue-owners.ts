import type { Site } from '../../bridge/trail.ts'
import { nameOfInstance, walkVue, type VNode } from '../address-bar/vue-instances.ts'
import { literalOf, siteOf } from './evidence.ts'

const MAX_OWNERS = 12

/** Finds the virtual node from which Vue created a DOM element. */
export function vueNodeOf(element: Element): VNode | undefined {
  let found: VNode | undefined
  walkVue(undefined, (node) => {
    if (node.el === element && typeof node.type === 'string') found = node
  })
  return found
}

/** Returns the component that created a virtual node, the component that created that component, and so on. */
export function vueOwners(start: VNode, most = MAX_OWNERS): Site[] {
  const sites: Site[] = []
  for (let node = start; node.ctx && sites.length < most; node = node.ctx.vnode) {
    sites.push({
      ...siteOf(node.ctx.render),
      name: nameOfInstance(node.ctx),
      tag: node.component ? nameOfInstance(node.component) : String(node.type),
      literal: literalOf(node.props),
    })
  }
  return sites
}
