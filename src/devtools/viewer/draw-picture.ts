/*
 * A picture is untrusted content. It is drawn in a sandboxed frame that runs no scripts, under a Content Security
 * Policy that blocks all loading. Anything that the policy does not cover, such as a link or a preconnect hint, is not
 * drawn.
 */
import { PICTURE_LIMITS } from '../../recording/limits.ts'
import {
  childrenOf,
  CSS_TEXT,
  FILE,
  FILE_URL,
  GROUP,
  SHADOW_ROOT,
  STATE,
  SVG_TYPE,
  type Picture,
  type PictureChild,
  type PictureNode,
} from '../../recording/pictures/format.ts'

/**
 * The frame must have the viewer's origin so that the viewer can draw in it. This is safe only while the frame cannot
 * run scripts.
 */
export const SANDBOX = 'allow-same-origin'
export const EMPTY_PAGE = `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'">`

const NAMESPACES = {
  html: 'http://www.w3.org/1999/xhtml',
  svg: 'http://www.w3.org/2000/svg',
  math: 'http://www.w3.org/1998/Math/MathML',
}
type Namespace = keyof typeof NAMESPACES

const PLAIN_TAG = /^[a-z][\w.-]*$/i
const UNDRAWN_TAGS =
  /^(script|noscript|link|meta|base|object|embed|frame|frameset|fencedframe|portal|source|track|set|animate\w*)$/i
const PLAIN_ATTRIBUTE = /^[a-z_][\w.-]*$/i
const UNDRAWN_ATTRIBUTES =
  /^(on.*|src|srcset|srcdoc|href|action|formaction|poster|data|background|ping|target|download|attributionsrc|autofocus|sandbox|allow|loading|is)$/i
/** The frame has no real pointer or focus, so attributes simulate these pseudo-classes. */
const STATE_SELECTOR = /(?<!\\):(hover|focus-within|focus-visible|focus|defined)(?![\w-])/g
const SAME_PAGE = 'about:srcdoc#'

const MARK_STYLE = (
  'all:initial;position:fixed;pointer-events:none;box-sizing:border-box;border:3px solid #e5177b;border-radius:4px;' +
  'background:#e5177b1f;box-shadow:0 0 0 2px #fff'
).replaceAll(/;|$/g, ' !important;')

const stateAttribute = (state: string) => `data-navscope-${state}`

const withStates = (css: string) =>
  css.replace(STATE_SELECTOR, (_, state: string) => (state === 'defined' ? ':is(*)' : `[${stateAttribute(state)}]`))

function dataUrlOf([, { type = '' }, content]: PictureNode): string {
  if (typeof content !== 'string' || !/^[\w.+/-]*$/.test(type)) return 'data:,'
  if (type !== SVG_TYPE) return `data:${type};base64,${content.replace(/[^\w+/=]/g, '')}`
  return `data:${type},${encodeURIComponent(content.replace(/\p{Cs}/gu, '')).replace(/['()]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`)}`
}

/** Converts an element of an SVG file to a picture node, so that it is sanitised like the rest of the picture. */
const nodeOf = (element: Element): PictureNode => [
  element.localName,
  Object.fromEntries(Array.from(element.attributes, ({ localName, value }) => [localName, value])),
  ...Array.from(element.children, nodeOf),
]

const loaded = (frame: HTMLIFrameElement) =>
  new Promise((resolve) => frame.addEventListener('load', resolve, { once: true }))

/** Draws an outline around an element, on top of everything and even if an ancestor clips the element. */
function mark(element: Element): void {
  const page = element.ownerDocument
  const outline = Object.assign(page.createElement('navscope-mark'), { popover: 'manual' })
  function follow(): void {
    const { x, y, width, height } = element.getBoundingClientRect()
    const box = { left: x - 4, top: y - 4, width: width + 8, height: height + 8 }
    outline.style.cssText =
      MARK_STYLE +
      Object.entries(box)
        .map(([side, size]) => `${side}:${size}px !important`)
        .join(';')
  }
  page.documentElement.append(outline)
  outline.showPopover()
  follow()
  page.addEventListener('scroll', follow, true)
}

/** The element that was drawn for a node. This tree is used to follow the picture's paths, such as `marked`. */
interface Drawn {
  element?: Element | undefined
  children: Drawn[]
}

class Drawing {
  #nodesLeft = 4 * PICTURE_LIMITS.elements
  readonly #parts: readonly PictureNode[]
  /** Work that must wait until the elements are in their document. */
  readonly #layers: (() => void)[] = []
  readonly #scrolls: (() => void)[] = []
  readonly #frames: (() => Promise<void>)[] = []
  readonly #images: HTMLImageElement[] = []

  constructor(parts: readonly PictureNode[]) {
    this.#parts = parts
  }

  async draw(page: Document, picture: Picture): Promise<void> {
    const root = this.#drawDocument(page, this.#resolve([picture.root!])[0])
    for (const drawFrame of this.#frames) await drawFrame()
    const along = (path: readonly number[] = []) => {
      let drawn: Drawn | undefined = root
      return path.map((index) => {
        drawn = drawn?.children[index]
        return drawn?.element
      })
    }
    const setState = (elements: (Element | undefined)[], state: string) =>
      elements.forEach((element) => element?.setAttribute(stateAttribute(state), ''))
    setState(along(picture.hovered), 'hover')
    setState(along(picture.focused), 'focus-within')
    setState(along(picture.focused).slice(-1), 'focus')
    setState(
      along(picture.focused)
        .slice(-1)
        .filter((one) => one?.matches('input, textarea')),
      'focus-visible',
    )
    for (const show of this.#layers) show()

    // The sizes of images and fonts decide how far a box can scroll.
    page.documentElement.getBoundingClientRect()
    await Promise.allSettled([page.fonts.ready, ...this.#images.map((image) => image.decode())])
    for (const animation of page.getAnimations()) {
      if (animation.effect?.getComputedTiming().endTime === Infinity) animation.pause()
      else animation.finish()
    }
    for (const scroll of this.#scrolls) scroll()
    const target = along(picture.marked).at(-1)
    if (target) mark(target)
  }

  /** Returns the children with part numbers replaced by their parts, and groups replaced by their members. */
  #resolve(children: readonly PictureChild[]): (string | PictureNode)[] {
    return children.flatMap((child) => {
      const node = typeof child === 'number' ? this.#parts[child] : child
      if (node === undefined) throw new Error('A part of it is missing.')
      if (typeof node === 'string') return node
      if (--this.#nodesLeft < 0) throw new Error('It has too many elements.')
      return node[0] === GROUP ? this.#resolve(childrenOf(node)) : [node]
    })
  }

  #drawDocument(page: Document, html: string | PictureNode | undefined): Drawn {
    const fragment = page.createDocumentFragment()
    const drawn = Array.isArray(html) ? this.#drawElement(fragment, html, 'html') : { children: [] }
    // The empty page's Content Security Policy stays in force after its `meta` element is removed.
    page.documentElement.replaceWith(fragment)
    return drawn
  }

  #drawChildren(parent: Element | DocumentFragment, children: (string | PictureNode)[], namespace: Namespace): Drawn[] {
    const fragment = parent.ownerDocument.createDocumentFragment()
    const drawn = children.map((child): Drawn => {
      if (typeof child === 'string') fragment.append(child)
      else if (child[0] === SHADOW_ROOT)
        return {
          children: this.#drawChildren(
            (parent as Element).attachShadow({ mode: 'open' }),
            this.#resolve(childrenOf(child)),
            'html',
          ),
        }
      else if (child[0] !== FILE && child[0] !== CSS_TEXT) return this.#drawElement(fragment, child, namespace)
      return { children: [] }
    })
    // Use the prototype's method, because a form field can shadow a form's method of the same name.
    Node.prototype.appendChild.call(parent, fragment)
    return drawn
  }

  #drawElement(parent: DocumentFragment, node: PictureNode, around: Namespace): Drawn {
    const [given, attributes] = node
    const tag = UNDRAWN_TAGS.test(given) ? 'template' : PLAIN_TAG.test(given) ? given : 'span'
    const namespace = tag === 'svg' || tag === 'math' ? tag : around
    const element = parent.appendChild(parent.ownerDocument.createElementNS(NAMESPACES[namespace], tag))
    const children = this.#resolve(childrenOf(node))
    const ofTag = (wanted: string) =>
      children.filter((child) => typeof child !== 'string' && child[0] === wanted) as PictureNode[]
    const files = ofTag(FILE)
    const withFiles = (css: string) =>
      css.replace(FILE_URL, (_, index: string) => dataUrlOf(files[Number(index)] ?? [FILE, {}]))
    this.#setAttributes(element, attributes, withFiles)
    const drawn: Drawn = { element, children: [] }

    if (tag === 'style')
      element.textContent = withFiles(
        withStates(
          ofTag(CSS_TEXT)
            .flatMap(([, , css]) => (typeof css === 'string' ? css : []))
            .join('\n'),
        ),
      )
    else if (tag === 'textarea') element.textContent = attributes.value ?? ''
    else if (tag === 'img') this.#setImage(element as HTMLImageElement, attributes.src, files)
    else if (tag === 'iframe' && namespace === 'html') this.#drawFrame(element as HTMLIFrameElement, children[0], drawn)
    else if (tag === 'use' && files[0]) this.#drawSymbol(element, attributes.href ?? '', files[0], parent)
    else drawn.children = this.#drawChildren(element, children, tag === 'foreignObject' ? 'html' : namespace)
    return drawn
  }

  #setAttributes(element: Element, attributes: PictureNode[1], withFiles: (css: string) => string): void {
    const { href, [STATE.scroll]: scroll, [STATE.layer]: layer } = attributes
    const tag = element.localName.toLowerCase()
    for (const [name, value] of Object.entries(attributes)) {
      // A named image, form or frame would shadow the document's method of the same name.
      const hidesMethod = name.toLowerCase() === 'name' && /^(img|form|iframe)$/.test(tag)
      if (PLAIN_ATTRIBUTE.test(name) && !UNDRAWN_ATTRIBUTES.test(name) && !hidesMethod)
        element.setAttribute(name, name === 'style' ? withFiles(value) : value)
    }
    if (href !== undefined && (tag === 'a' || tag === 'area')) element.setAttribute('href', SAME_PAGE)
    else if (href && tag === 'image' && href.startsWith('navscope:')) element.setAttribute('href', withFiles(href))
    else if (href?.[0] === '#' && element.namespaceURI === NAMESPACES.svg) element.setAttribute('href', href)

    const [left, top] = scroll?.split(' ').map(Number) ?? []
    if (scroll) this.#scrolls.push(() => element.scrollTo({ left, top, behavior: 'instant' }))
    if (layer === 'modal' && tag === 'dialog') element.removeAttribute('open')
    if (layer === 'modal' && tag === 'dialog') this.#layers.push(() => (element as HTMLDialogElement).showModal())
    else if (layer && 'popover' in attributes) {
      element.setAttribute('popover', 'manual')
      this.#layers.push(() => (element as HTMLElement).showPopover())
    }
  }

  /**
   * The file may be a scaled-down copy. Wrapping it in an SVG restores the original size, which the layout may depend
   * on.
   */
  #setImage(image: HTMLImageElement, source: string | undefined, files: readonly PictureNode[]): void {
    const file = files[Number(source?.split(':')[1])]
    if (!file) return
    const [width, height] = file[1].size?.split(' ').map(Number) ?? []
    const sized = `<svg xmlns="${NAMESPACES.svg}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" preserveAspectRatio="none"><image width="${width}" height="${height}" preserveAspectRatio="none" href="${dataUrlOf(file)}"/></svg>`
    image.src = dataUrlOf(width && height ? [FILE, { type: SVG_TYPE }, sized] : file)
    this.#images.push(image)
  }

  #drawFrame(frame: HTMLIFrameElement, html: string | PictureNode | undefined, drawn: Drawn): void {
    if (!html) return
    frame.setAttribute('sandbox', SANDBOX)
    this.#frames.push(async () => {
      if (!frame.isConnected) return
      frame.srcdoc = EMPTY_PAGE
      await loaded(frame)
      drawn.children = [this.#drawDocument(frame.contentDocument!, html)]
    })
  }

  /**
   * Draws an icon from an SVG sprite file. A `use` cannot refer to a data URL, so the symbol is inserted next to it.
   */
  #drawSymbol(use: Element, href: string, [, , svg]: PictureNode, parent: DocumentFragment): void {
    const id = href.replace(/^[^#]*#?/, '')
    const symbol = typeof svg === 'string' && new DOMParser().parseFromString(svg, SVG_TYPE).getElementById(id)
    if (!symbol) return
    use.setAttribute('href', `#${id}`)
    this.#drawElement(parent, ['defs', {}, nodeOf(symbol)], 'svg')
  }
}

/**
 * `frame` must be sandboxed with `SANDBOX` and must have loaded `EMPTY_PAGE`. Rejects if the picture cannot be drawn.
 */
export async function drawPicture(
  frame: HTMLIFrameElement,
  picture: Picture,
  parts: readonly PictureNode[],
): Promise<void> {
  await new Drawing(parts).draw(frame.contentDocument!, picture)
}
