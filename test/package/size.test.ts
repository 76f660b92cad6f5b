import { expect, test } from 'vitest'
import { bundle, gzipped } from '../../bench/minimal-app/bundle.js'

/** A little above the figure in docs/figures.md, so that growth is a decision. */
const BUDGET = 28_200

const { code, files } = await bundle()

test('a minimal app, minified and gzipped with React left out, is within its budget', () => {
  expect(gzipped(code)).toBeLessThanOrEqual(BUDGET)
})

test('it holds the core, the history and the views, and nothing of the tooling', () => {
  expect(new Set(files.map((file) => file.split('/')[0]))).toEqual(new Set(['core', 'history', 'react']))
})

test('what it does not import is shaken out', () => {
  const unused = [
    'core/tree/debug.ts',
    'core/declarations/effect.ts',
    'core/values/encode-within.ts',
    'core/declarations/prompts.ts',
    'history/page/browser-effects.ts',
    'history/tooling.ts',
    'react/controls/link.tsx',
    'react/controls/navigation-bar.tsx',
    'react/modals/prompt-views.tsx',
    'react/modals/sheet.tsx',
    'react/modals/sheet-drag.ts',
    'react/controls/sidebar.tsx',
    'react/controls/tab-bar.tsx',
    'react/controls/titles.ts',
    'react/transitions/transition-end.ts',
  ]
  expect(files.filter((file) => unused.includes(file))).toEqual([])
})

test('so are the kinds of container that it does not declare', () => {
  expect(files.filter((file) => /^core.*\/(stack|.*tabs|tab-list|split|switcher)\.ts/.test(file)).sort()).toEqual([
    'core/containers/stack.ts',
    'core/reducer/stack.ts',
  ])
})

test("and the split's view and the taps of tabs, which only the minifier can tell are unused", () => {
  expect(code).toContain('navscope-host')
  expect(code).not.toMatch(/data-collapsed|collapseBelow|reselected|action of the tab/)
})
