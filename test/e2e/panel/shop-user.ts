import { expect } from 'vitest'
import { tap } from './tap.ts'

/** Taps each control, and waits for the panel to show the screen that it should lead to. */
export async function walk(page, panel, moves: [control: string, screen: string][]) {
  for (const [control, screen] of moves) {
    await tap(page, control)
    await expect.poll(panel.activePath).toMatch(new RegExp(`/${screen}$`))
  }
}
