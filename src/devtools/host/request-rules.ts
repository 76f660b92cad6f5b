/* Enforces a replay's network policy on the inspected tab's workers and frames, which code in the page cannot reach. */
import { BUILD_FILE, OF_A_FRAMEWORK, type Policy } from '../../network/policy.ts'
import { escapeRegExp } from '../../recording/secrets/placeholders.ts'

type Rule = chrome.declarativeNetRequest.Rule
type Condition = Rule['condition']

const DATA: Condition['resourceTypes'] = ['xmlhttprequest', 'ping', 'csp_report', 'websocket', 'webtransport']
const PAGES: Condition['resourceTypes'] = ['main_frame', 'sub_frame']
/** The browser allows an extension 5,000 rules in all. */
const MAX_PLACES = 500

/** Returns the rules in order of priority, lowest first. */
function rulesFor(backend: readonly string[], origin: string): [Rule['action'], Condition][] {
  const [block, allow] = [{ type: 'block' }, { type: 'allow' }] as const
  const ownGet = (part: Condition): Condition => ({
    requestMethods: ['get'],
    requestDomains: [new URL(origin).hostname],
    ...part,
  })
  const places = backend
    .slice(0, MAX_PLACES)
    .map((place) => `|${place[0] === '/' ? origin + place : place}`.replace(/[^!-~]+/g, '*'))
  const ownSocket = `^ws${escapeRegExp(origin.slice('http'.length))}/(\\?|$|_next/)`
  return [
    [block, { resourceTypes: [...DATA!, ...PAGES!], excludedRequestMethods: ['get'] }],
    [block, { resourceTypes: [...DATA!, 'sub_frame'] }],
    [allow, ownGet({ resourceTypes: ['sub_frame'], urlFilter: `|${origin}/` })],
    ...BUILD_FILE.map(({ source }): [Rule['action'], Condition] => [
      allow,
      ownGet({ resourceTypes: ['xmlhttprequest'], regexFilter: source }),
    ]),
    ...places.map((urlFilter): [Rule['action'], Condition] => [
      block,
      { resourceTypes: ['xmlhttprequest', 'image', 'media'], urlFilter },
    ]),
    ...BUILD_FILE.map(({ source }): [Rule['action'], Condition] => [
      allow,
      { resourceTypes: ['image', 'media'], regexFilter: source },
    ]),
    ...OF_A_FRAMEWORK.map(({ source }): [Rule['action'], Condition] => [
      allow,
      ownGet({ resourceTypes: ['xmlhttprequest'], regexFilter: source }),
    ]),
    // Allow the dev server's own WebSocket.
    [allow, { resourceTypes: ['websocket'], regexFilter: ownSocket }],
    // Keep responses from changing the user's own cookies.
    [
      { type: 'modifyHeaders', responseHeaders: [{ header: 'set-cookie', operation: 'remove' }] },
      { excludedResourceTypes: ['websocket'] },
    ],
  ]
}

/** Replaces the tab's rules. With no policy, all of its rules are removed. */
export async function setRequestRules(tabId: number, policy?: Policy, origin = ''): Promise<void> {
  const all = await chrome.declarativeNetRequest.getSessionRules()
  const first = Math.max(0, ...all.map(({ id }) => id)) + 1
  const addRules = (policy?.mode === 'recorded' ? rulesFor(policy.backend, origin) : []).map(
    ([action, condition], at): Rule => ({
      id: first + at,
      priority: at + 1,
      action,
      condition: { ...condition, tabIds: [tabId], isUrlFilterCaseSensitive: true },
    }),
  )
  const removeRuleIds = all.flatMap(({ id, condition }) => (condition.tabIds?.includes(tabId) ? id : []))
  await chrome.declarativeNetRequest.updateSessionRules({ removeRuleIds, addRules })
}
