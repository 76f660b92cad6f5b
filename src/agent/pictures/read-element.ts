/*
 * Reads what a picture keeps of one element. The code checks tag names and not `instanceof`, because each frame has its
 * own DOM classes.
 */
import { fileUrl, STATE } from '../../recording/pictures/format.ts'
import type { KeyRules } from '../../recording/secrets/rules.ts'
import { secretKeyOf } from '../page/secret-fields.ts'
import type { PictureFiles } from './files.ts'
import { isQrSvg, QR_CODE } from './qr-code.ts'
import { lacking, type LateContent } from './snapshot.ts'
import { withFileUrls, type StyleSheets } from './style-sheets.ts'

export interface ElementReading {
  tag: string
  attributes: Record<string, string>
  late: LateContent[]
  /** If set, the picture uses this content instead of the element's own children. */
  content?: string[]
}

export interface ReadingContext {
  files: PictureFiles
  sheets: StyleSheets
  rules(): KeyRules
}

/**
 * These elements display nothing, and may contain any data. An empty `template` replaces each of them, so that
 * selectors which count siblings still match.
 */
const UNSHOWN = /^(script|noscript|template|meta|base|title|link|source|track|param|datalist)$/
/**
 * The attributes that are dropped: scripts, URLs, and values that only a script or a form reads. A name that starts
 * with `:` or `@` holds framework code.
 */
const UNKEPT =
  /^(on|xmlns|[:@]|x-|(xlink:)?href$|(src|srcset|srcdoc|sizes|action|formaction|poster|data|background|ping|cite|nonce|value|checked|selected|download)$)/
/** A longer attribute is dropped unless it matches `MAY_BE_LONG`, since it holds data that no style reads. */
const LONGEST_ATTRIBUTE = 200
const MAY_BE_LONG = /^(class|style|d|points|transform|values)$/
const NOT_TYPED = /^(checkbox|radio|file|hidden|image)$/

const FOREIGN_FRAME = 'A frame of another site shows as an empty box.'
const MEDIA = 'A video or an embedded file shows as an empty box.'

export const isUnshown = ({ localName }: Element) => UNSHOWN.test(localName)

function keptAttributes(element: Element): Record<string, string> {
  const attributes: Record<string, string> = {}
  for (const name of element.getAttributeNames()) {
    const value = UNKEPT.test(name) ? null : element.getAttribute(name)
    if (value !== null && (value.length <= LONGEST_ATTRIBUTE || MAY_BE_LONG.test(name))) attributes[name] = value
  }
  const { scrollLeft, scrollTop } = element
  if (scrollLeft || scrollTop) attributes[STATE.scroll] = `${Math.round(scrollLeft)} ${Math.round(scrollTop)}`
  if (element.localName === 'dialog' && element.matches(':modal')) attributes[STATE.layer] = 'modal'
  else if ('popover' in attributes && element.matches(':popover-open')) attributes[STATE.layer] = 'popover'
  return attributes
}

export function readSheet(sheet: CSSStyleSheet, base: string, { sheets }: ReadingContext): ElementReading {
  const { mediaText: media } = sheet.media
  return {
    tag: 'style',
    attributes: media ? { media } : {},
    late: sheet.disabled ? [] : [sheets.contentOf(sheet, base)],
    content: [],
  }
}

/** A text area's value is stored as an attribute, like an input's, so that the redactor masks both in the same way. */
function readField(field: HTMLInputElement, { attributes }: ElementReading, context: ReadingContext): void {
  const { type, value, checked } = field
  if (checked) attributes.checked = ''
  if (!value || NOT_TYPED.test(type)) return
  const key = /^(button|submit|reset)$/.test(type) ? undefined : secretKeyOf(field, value, context.rules())
  Object.assign(attributes, { value }, key && { [STATE.secret]: key })
}

/** Where scripts are disabled, a canvas displays its children. The CSS `content` property shows an image instead. */
function readCanvas(canvas: HTMLCanvasElement, { attributes, late }: ElementReading, { files }: ReadingContext): void {
  const { width, height, offsetWidth, offsetHeight } = canvas
  if (!width || !height || !offsetWidth || !offsetHeight) return
  const image = fileUrl(late.push(files.ofCanvas(canvas)) - 1)
  attributes.style = `${attributes.style ?? ''};content:url(${image});box-sizing:border-box;width:${offsetWidth}px;height:${offsetHeight}px`
}

/** Makes the element an empty box of the same size. `sentence` says what the picture lacks. */
function leaveEmpty(element: Element, reading: ElementReading, sentence: string): void {
  const { width, height } = element.getBoundingClientRect()
  reading.content = []
  if (width < 2 || height < 2) return
  reading.attributes.style = `${reading.attributes.style ?? ''};width:${width}px;height:${height}px;background:#8884`
  reading.late.push(lacking(sentence))
}

export function readElement(element: Element, context: ReadingContext): ElementReading {
  const { localName: tag } = element
  const sheet = (tag === 'style' || tag === 'link') && (element as HTMLStyleElement).sheet
  if (sheet) return readSheet(sheet, element.baseURI, context)
  if (tag === 'style' || isUnshown(element)) return { tag: 'template', attributes: {}, late: [], content: [] }

  const reading: ElementReading = { tag, attributes: keptAttributes(element), late: [] }
  const { attributes, late } = reading
  const refer = (file: LateContent) => fileUrl(late.push(file) - 1)
  if (attributes.style?.includes('url(')) {
    const urls: string[] = []
    attributes.style = withFileUrls(attributes.style, element.baseURI, urls)
    late.push(...urls.map((url) => context.files.ofUrl(url)))
  }
  const href = element.getAttribute('href') ?? element.getAttribute('xlink:href')
  if (href !== null && (tag === 'use' || tag === 'image') && href[0] !== '#') {
    const url = URL.parse(href, element.baseURI)
    attributes.href = refer(context.files.ofUrl(url?.href ?? '')) + (tag === 'use' ? (url?.hash ?? '') : '')
  } else if (href !== null) attributes.href = tag !== 'a' && href[0] === '#' ? href : ''

  switch (tag) {
    case 'input':
    case 'textarea':
      readField(element as HTMLInputElement, reading, context)
      return { ...reading, content: [] }
    case 'progress':
    case 'meter':
    case 'li':
      if (element.hasAttribute('value')) attributes.value = element.getAttribute('value')!
      break
    case 'option':
      if ((element as HTMLOptionElement).selected) attributes.selected = ''
      break
    case 'img': {
      const image = element as HTMLImageElement
      if (image.complete && image.naturalWidth > 0) attributes.src = refer(context.files.ofImage(image))
      break
    }
    case 'canvas':
      readCanvas(element as HTMLCanvasElement, reading, context)
      return { ...reading, content: [] }
    case 'svg':
      if (isQrSvg(element)) leaveEmpty(element, reading, QR_CODE)
      break
    case 'iframe':
      if (!(element as HTMLIFrameElement).contentDocument) leaveEmpty(element, reading, FOREIGN_FRAME)
      break
    case 'video':
    case 'object':
    case 'embed':
      leaveEmpty(element, reading, MEDIA)
      return { ...reading, tag: 'video' }
  }
  return reading
}

/**
 * For an element that can change without a DOM mutation, returns a text that changes when the element does. Returns
 * undefined for any other element.
 */
export function hiddenStateOf(node: Element | ShadowRoot, { sheets }: ReadingContext): string | undefined {
  const adoptedBy = (root: DocumentOrShadowRoot) => root.adoptedStyleSheets.map((one) => sheets.stateOf(one)).join()
  switch ((node as Partial<Element>).localName) {
    case undefined:
      return adoptedBy(node as ShadowRoot)
    case 'html':
      return adoptedBy(node.ownerDocument)
    case 'input':
    case 'textarea':
      return `${(node as HTMLInputElement).checked} ${(node as HTMLInputElement).value}`
    case 'select':
      return Array.from((node as HTMLSelectElement).selectedOptions, ({ index }) => index).join()
    case 'style':
    case 'link':
      return sheets.stateOf((node as HTMLStyleElement).sheet)
    case 'canvas':
      return ''
    default:
      return undefined
  }
}
