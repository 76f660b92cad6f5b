import { closeWindow, openUrl, openWindow, type EffectHandler } from '../../core/declarations/effect.ts'

/** A URL with one of these schemes would run or display content from the URL itself. */
const REFUSED_SCHEMES = ['javascript:', 'vbscript:', 'data:']

const windows = /* @__PURE__ */ new Map<string, Window>()

const fieldsOf = (payload: unknown) => Object(payload) as { url?: unknown; name?: unknown }

/**
 * Returns the reason to refuse `url`, if any. The URL is parsed as the browser will parse it, which ignores the letter
 * case of the scheme, leading spaces and tabs.
 */
function faultInUrl(url: unknown): string | undefined {
  if (typeof url !== 'string') return '"url" must be a string.'
  if (!URL.canParse(url, document.baseURI)) return '"url" is not a URL.'
  const { protocol } = new URL(url, document.baseURI)
  return REFUSED_SCHEMES.includes(protocol) ? `a ${protocol} URL is never opened.` : undefined
}

function faultInName(name: unknown): string | undefined {
  // Browsers treat `_self`, `_top` and similar names as special targets, and not as window names.
  return typeof name === 'string' && /^[^_]/.test(name)
    ? undefined
    : '"name" must be text that does not begin with "_".'
}

function createHandlers(): EffectHandler[] {
  return [
    [
      openUrl.name,
      ({ url, sameTab }: { url: string; sameTab?: boolean }) =>
        sameTab ? location.assign(url) : void window.open(url, '_blank', 'noopener'),
      (payload) => faultInUrl(fieldsOf(payload).url),
    ],
    [
      openWindow.name,
      ({ name, url }: { name: string; url?: string }) => {
        const opened = window.open(url, name)
        if (!opened) throw new Error(`The browser blocked the window "${name}". Open it during a click or a key press.`)
        windows.set(name, opened)
        opened.focus()
      },
      (payload) => {
        const { name, url = '' } = fieldsOf(payload)
        return faultInName(name) ?? faultInUrl(url)
      },
    ],
    [
      closeWindow.name,
      ({ name }: { name: string }) => {
        windows.get(name)?.close()
        windows.delete(name)
      },
      (payload) => faultInName(fieldsOf(payload).name),
    ],
  ]
}

/** Handlers of `openUrl`, `openWindow` and `closeWindow`, for the navigator's `effects`. */
export const browserEffects: readonly EffectHandler[] = /* @__PURE__ */ createHandlers()
