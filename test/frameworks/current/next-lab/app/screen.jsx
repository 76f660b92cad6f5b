'use client'
import { useSyncExternalStore } from 'react'
import { SCREENS } from '../screens.jsx'

const never = () => () => {}

/** Only in the page, where it is known whether the faults are on. */
export function Screen({ name }) {
  const isInPage = useSyncExternalStore(
    never,
    () => true,
    () => false,
  )
  const Shown = SCREENS[name]
  return isInPage && <Shown />
}
