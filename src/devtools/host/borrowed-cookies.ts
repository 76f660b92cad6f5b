type Cookie = chrome.cookies.Cookie

const idOf = ({ name, domain, path, storeId, partitionKey }: Cookie) =>
  JSON.stringify([name, domain, path, storeId, partitionKey])

function placeOf({ name, domain, path, secure, storeId, partitionKey }: Cookie) {
  return { url: `http${secure ? 's' : ''}://${domain.replace(/^\./, '')}${path}`, name, storeId, partitionKey }
}

function write(cookie: Cookie): Promise<unknown> {
  const { value, domain, hostOnly, path, secure, httpOnly, sameSite, expirationDate } = cookie
  return chrome.cookies.set({
    ...placeOf(cookie),
    value,
    path,
    secure,
    httpOnly,
    sameSite,
    expirationDate,
    ...(!hostOnly && { domain }),
  })
}

/**
 * A replay on the live server signs in with the browser's real cookies. This notes which of these hosts' it changes, and
 * gives the function that puts them back. That function makes all its calls at once, so it also works as the panel closes.
 */
export async function borrowCookies(hosts: readonly string[], tabId: number): Promise<() => Promise<unknown>> {
  const { id: storeId } = (await chrome.cookies.getAllCookieStores()).find(({ tabIds }) => tabIds.includes(tabId)) ?? {}
  const isOfTheApp = ({ domain }: Cookie) => hosts.some((host) => `.${host}`.endsWith(domain.replace(/^\.?/, '.')))
  const all = await chrome.cookies.getAll({ storeId, partitionKey: {} })
  const own = new Map(all.filter(isOfTheApp).map((cookie) => [idOf(cookie), cookie]))
  const changed = new Map<string, Cookie>()
  const onChange = ({ cookie }: { cookie: Cookie }) => {
    if (isOfTheApp(cookie) && cookie.storeId === storeId) changed.set(idOf(cookie), cookie)
  }
  chrome.cookies.onChanged.addListener(onChange)
  return () => {
    chrome.cookies.onChanged.removeListener(onChange)
    // A cookie that has expired is deleted. `remove` would take others of the same name with it.
    return Promise.all([...changed].map(([id, cookie]) => write(own.get(id) ?? { ...cookie, expirationDate: 1 })))
  }
}
