/**
 * Runs before the page, in a browser that tells neither the page nor its driver which entry is current. It wraps each
 * entry's state with a key, out of the app's sight, and offers the keys as the Navigation API would. They are listed in
 * a cookie, of which a cached page has no old copy.
 */
export function tagEntries() {
  const native = Object.getOwnPropertyDescriptors(History.prototype)
  const wrapped = () => native.state.get.call(history)
  const recall = () => JSON.parse(/entries=([^;]*)/.exec(document.cookie)?.[1] ?? '[-1]')
  const note = (index, keys) => {
    document.cookie = `entries=${JSON.stringify([index, ...keys])}; Path=/`
  }

  function add(method, own, url) {
    const [index, ...keys] = recall()
    const key = Math.max(0, ...keys) + 1
    native[method].value.call(history, { key, own }, '', url)
    note(index + 1, [...keys.slice(0, index + 1), key])
  }

  function arrive() {
    const keys = recall().slice(1)
    if (wrapped()) note(keys.indexOf(wrapped().key), keys)
    else add('replaceState', null)
  }

  Object.defineProperties(History.prototype, {
    state: { get: () => wrapped()?.own ?? null },
    pushState: { value: (own, _title, url) => add('pushState', own, url) },
    replaceState: {
      value: (own, _title, url) => native.replaceState.value.call(history, { ...wrapped(), own }, '', url),
    },
  })
  for (const type of ['popstate', 'pageshow']) addEventListener(type, arrive)
  arrive()
  window.ownNavigation = {
    entries: () =>
      recall()
        .slice(1)
        .map((key) => ({ key })),
    get currentEntry() {
      return { key: wrapped().key, index: recall()[0] }
    },
  }
}
