export type Cookie = chrome.cookies.Cookie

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

export const writeCookies = (cookies: readonly Cookie[]) => Promise.all(cookies.map(write))

/**
 * Watches the cookies of `hosts`, because a replay on the live server signs in with the browser's real cookies. After
 * each change, `onChange` receives the cookies to write to undo all changes so far. Returns a function that stops
 * watching.
 */
export async function watchCookies(
  hosts: readonly string[],
  tabId: number,
  onChange: (undo: Cookie[]) => void,
): Promise<() => void> {
  const { id: storeId } = (await chrome.cookies.getAllCookieStores()).find(({ tabIds }) => tabIds.includes(tabId)) ?? {}
  const isOfTheApp = ({ domain }: Cookie) => hosts.some((host) => `.${host}`.endsWith(domain.replace(/^\.?/, '.')))
  const all = await chrome.cookies.getAll({ storeId, partitionKey: {} })
  const own = new Map(all.filter(isOfTheApp).map((cookie) => [idOf(cookie), cookie]))
  const undo = new Map<string, Cookie>()
  function listener({ cookie }: { cookie: Cookie }): void {
    if (!isOfTheApp(cookie) || cookie.storeId !== storeId) return
    // Delete a new cookie by writing it as expired. `remove` would also delete other cookies of the same name.
    undo.set(idOf(cookie), own.get(idOf(cookie)) ?? { ...cookie, expirationDate: 1 })
    onChange([...undo.values()])
  }
  chrome.cookies.onChanged.addListener(listener)
  return () => chrome.cookies.onChanged.removeListener(listener)
}
