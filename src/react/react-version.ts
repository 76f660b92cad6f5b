// Import the namespace: with an older React, a named import would fail before `checkReactVersion` could explain why.
import * as React from 'react'

/** The newest part of React that the views need. */
export const useEffectEvent = React.useEffectEvent

export function checkReactVersion(): void {
  if (!useEffectEvent) throw new Error(`navscope/react needs React 19.2 or later, and found ${React.version}.`)
}
