// Each app here is a public report in a few lines of our own. The line that its fix changed is the one with `isFixed`.
const query = new URLSearchParams(location.search)
if (query.has('report')) Object.assign(sessionStorage, { report: query.get('report'), fixed: query.get('fixed') })

export const { report } = sessionStorage
export const isFixed = sessionStorage.fixed === 'true'
