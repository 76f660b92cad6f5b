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
    'core/debug.ts',
    'core/effect.ts',
    'core/encode-within.ts',
    'core/prompts.ts',
    'history/browser-effects.ts',
    'history/tooling.ts',
    'react/link.tsx',
    'react/navigation-bar.tsx',
    'react/prompt-views.tsx',
    'react/sheet.tsx',
    'react/sheet-drag.ts',
    'react/sidebar.tsx',
    'react/tab-bar.tsx',
    'react/titles.ts',
    'react/transition-end.ts',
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
