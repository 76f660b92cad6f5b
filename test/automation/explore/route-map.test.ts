import { expect, test } from 'vitest'
import { RouteMap } from '../../../src/automation/explore/route-map.ts'

test("a URL in --only names the screen inside a layout, though the screen's own link has another id", () => {
  const pattern = '/teams/:id'
  const route = (name, kind, routes = []) => ({ name, kind, path: pattern, parts: [], routes, keys: [], samples: [] })
  const map = new RouteMap({ only: ['/teams/1'] })
  const destinations = [
    { route: 'team', pattern, urls: ['/teams/1'] },
    { route: 'team.index', pattern, urls: ['/teams/2'] },
  ]
  map.update('agent', { destinations }, [route('team', 'switcher', ['team.index']), route('team.index', 'screen')])
  expect(map.targets.filter((target) => map.isChosen(target))).toMatchObject([
    { name: 'team' },
    { name: 'team.index', urls: ['/teams/1'] },
  ])
})
