import { useEffect } from 'react'
import { engineOf, type Navigator } from '../../core/navigator.ts'
import { useIsShown, useNavigator } from '../hooks.ts'
import { useEffectEvent } from '../react-version.ts'
import type { Presenter } from './presenter.ts'
import { sidebarSlides } from '../rendering/use-collapse.ts'

function isMoving(presenter: Presenter): boolean {
  const { root, engine, element } = presenter
  return root !== engine.state.root || !!element?.querySelector('[data-motion]') || sidebarSlides(presenter).length > 0
}

/**
 * Resolves once the navigator's views show its current tree and no transition is running. Resolves at once if there is
 * no view.
 */
export async function afterTransition(navigator: Navigator): Promise<void> {
  const views = engineOf(navigator).views as Set<Presenter>
  // Wait for a microtask, so that any command that is queued behind the caller's command has run.
  await Promise.resolve()
  while ([...views].some(isMoving)) await new Promise(requestAnimationFrame)
}

/** Runs `handler` each time that this screen has come to the front and its transition has ended. */
export function useTransitionEnd(handler: () => unknown): void {
  const navigator = useNavigator()
  const isShown = useIsShown()
  const tell = useEffectEvent(handler)
  useEffect(() => {
    let isCurrent = isShown
    if (isShown) void afterTransition(navigator).then(() => isCurrent && tell())
    return () => {
      isCurrent = false
    }
  }, [navigator, isShown])
}
