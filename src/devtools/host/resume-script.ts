/**
 * Registers `resume.js` for an origin's later page loads. The script does nothing in a tab that is not being inspected,
 * recorded or replayed. No CSP can delay a content script, unlike a script that the page loads.
 */
export async function resumeOn({ protocol, host }: URL): Promise<void> {
  const id = `${protocol}//${host}/*`
  if ((await chrome.scripting.getRegisteredContentScripts({ ids: [id] })).length > 0) return
  const script = {
    id,
    matches: [id],
    js: ['resume.js'],
    allFrames: true,
    matchOriginAsFallback: true,
    persistAcrossSessions: false,
  }
  await chrome.scripting.registerContentScripts([{ ...script, world: 'MAIN', runAt: 'document_start' }])
}
