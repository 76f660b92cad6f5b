/* The images and fonts in pictures. A picture holds their content and never their URLs, which may be signed. */
import { patch, undoAll } from '../../core/patch.ts'
import { toBase64 } from '../../recording/bytes.ts'
import { PICTURE_LIMITS } from '../../recording/limits.ts'
import { FILE, SVG_TYPE, type PictureNode } from '../../recording/pictures/format.ts'
import { isQrImage, QR_CODE } from './qr-code.ts'
import type { LateContent } from './snapshot.ts'

// `fetch` is saved at load time, so that neither a recording nor a replay mistakes these requests for the app's.
const { fetch } = globalThis

const [ENCODING, QUALITY] = ['image/webp', 0.75]
/** In pixels. A larger canvas or image is scaled down. */
const LONGEST_SIDE = 1_600
const [MAX_FILES, MAX_LOADED, MAX_DRAWN_TEXTS] = [5_000, 20_000, 1_000]
const FONT = /\.(woff2?|[ot]tf)([?#]|$)|^data:(application\/(x-)?)?font/i
const SVG = /\.svg([?#]|$)|^data:image\/svg/i
const STATIC_FILE = /\.(css|woff2?|[ot]tf|svg|png|jpe?g|gif|webp|avif|ico)([?#]|$)/i

const UNREADABLE = 'An image or a font could not be read. Another site may not allow that.'
const TOO_LARGE = `An image or a font is past the limit of ${PICTURE_LIMITS.file / 2 ** 20} MiB.`
const TOO_LATE = 'An image or a font had not been read when the page went on.'

/**
 * Fetches a resource that the page has already loaded, from the browser's cache if possible. The server must not
 * generate an image such as a captcha a second time.
 */
export async function fetchAgain(url: string, accept = '*/*'): Promise<Response> {
  const isMadeByServer = url.startsWith(`${location.origin}/`) && !STATIC_FILE.test(url) && accept !== 'text/css'
  const options: RequestInit = isMadeByServer
    ? { cache: 'only-if-cached', mode: 'same-origin' }
    : { cache: 'force-cache' }
  const response = await fetch(url, { ...options, headers: { accept } })
  if (!response.ok) throw new Error(`Status ${response.status}`)
  return response
}

/** A file, or the sentence that says why it is left out. */
type Outcome = PictureNode | string

async function fileOf(blob: Blob, attributes: Record<string, string> = {}): Promise<Outcome> {
  if (blob.size > PICTURE_LIMITS.file) return TOO_LARGE
  const type = blob.type.replace(/;.*/, '')
  const content = type === SVG_TYPE ? await blob.text() : toBase64(new Uint8Array(await blob.arrayBuffer()))
  return [FILE, { type, ...attributes }, content]
}

function copyOf(image: CanvasImageSource, width: number, height: number, wantedScale = 1): HTMLCanvasElement {
  const scale = Math.min(wantedScale, LONGEST_SIDE / Math.max(width, height), 1)
  const size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) }
  const copy = Object.assign(document.createElement('canvas'), size)
  const context = copy.getContext('2d')!
  context.imageSmoothingQuality = 'high'
  context.drawImage(image, 0, 0, copy.width, copy.height)
  return copy
}

/** Encodes a canvas as an image file. Re-encoding also removes a photo's camera and location metadata. */
async function encode(copy: HTMLCanvasElement, attributes: Record<string, string>): Promise<Outcome> {
  if (isQrImage(copy)) return QR_CODE
  const blob = await new Promise<Blob | null>((resolve) => copy.toBlob(resolve, ENCODING, QUALITY))
  return blob ? fileOf(blob, attributes) : UNREADABLE
}

/** A synchronous `encode`, for a page that is about to unload. It blocks the page until it is done. */
function encodeAtOnce(copy: HTMLCanvasElement, attributes: Record<string, string>): Outcome {
  try {
    const [, type = '', content = ''] = copy.toDataURL(ENCODING, QUALITY).split(/^data:|;base64,/)
    if (content.length > PICTURE_LIMITS.file) return TOO_LARGE
    return isQrImage(copy) ? QR_CODE : [FILE, { type, ...attributes }, content]
  } catch {
    return UNREADABLE
  }
}

/** The `size` attribute is the original image's size, which CSS uses, even if the copy is smaller. */
const encodeImage = (image: CanvasImageSource, width: number, height: number, scale?: number) =>
  encode(copyOf(image, width, height, scale), { size: `${width} ${height}` })

async function download(url: string, scale?: number): Promise<Outcome> {
  const blob = await (await fetchAgain(url)).blob()
  if (blob.type.startsWith(SVG_TYPE) || FONT.test(url) || blob.type.includes('font')) return fileOf(blob)
  const bitmap = await createImageBitmap(blob)
  return encodeImage(bitmap, bitmap.width, bitmap.height, scale)
}

interface FileSource {
  read: () => Promise<Outcome>
  readAtOnce?: () => Outcome
  /** Whether the page has used the file. An unused file is not read, and is not reported as missing from a picture. */
  isUsed?: () => boolean
}

class PictureFile implements LateContent {
  /** The outcome replaces the source once the file has been read, so that the copy of a canvas is released. */
  #content: FileSource | Outcome
  #reading: Promise<unknown> | undefined

  constructor(source: FileSource) {
    this.#content = source
  }

  async load(): Promise<void> {
    const source = this.#source
    if (source && source.isUsed?.() !== false)
      this.#reading ??= source
        .read()
        .catch(() => UNREADABLE)
        .then((outcome) => {
          this.#content = outcome
        })
    await this.#reading
  }

  nodes(lacks: Set<string>): PictureNode[] {
    const source = this.#source
    const outcome = source ? (source.readAtOnce?.() ?? TOO_LATE) : (this.#content as Outcome)
    if (typeof outcome !== 'string') return [outcome]
    if (source?.isUsed?.() !== false) lacks.add(outcome)
    return [[FILE, {}]]
  }

  get #source(): FileSource | undefined {
    return typeof this.#content === 'object' && 'read' in this.#content ? this.#content : undefined
  }
}

/** Creates the files for one page's pictures, and reads each file only once. */
export class PictureFiles {
  /** The URLs that the page has loaded. A style sheet names many fonts and images that the page never uses. */
  readonly loadedUrls = new Set<string>()
  readonly #files = new Map<string, PictureFile>()
  /**
   * The latest texts that were drawn on each canvas. The redactor uses them to tell whether a canvas shows a secret.
   */
  readonly #drawn = new WeakMap<object, Set<string>>()

  /** Tracks a window's loaded URLs and canvas texts. Returns a function that stops tracking. */
  watch(scope: typeof globalThis): () => void {
    const noteLoaded = (entries: PerformanceEntry[]) => {
      for (const { name } of entries)
        if (this.loadedUrls.size < MAX_LOADED) this.loadedUrls.add(name.replace(/#.*/s, ''))
    }
    noteLoaded(scope.performance.getEntriesByType('resource'))
    const observer = new scope.PerformanceObserver((list) => noteLoaded(list.getEntries()))
    observer.observe({ type: 'resource' })
    const noteText = (canvas: object, text: string) => {
      const texts = this.#drawn.get(canvas) ?? new Set()
      texts.delete(text)
      this.#drawn.set(canvas, texts.add(text))
      if (texts.size > MAX_DRAWN_TEXTS) texts.delete(texts.values().next().value!)
    }
    const watchTexts = (method: 'fillText' | 'strokeText') =>
      patch(scope.CanvasRenderingContext2D.prototype, method, function (draw, ...args) {
        Reflect.apply(draw, this, args)
        noteText(this.canvas, String(args[0] as unknown))
      })
    return undoAll(() => observer.disconnect(), watchTexts('fillText'), watchTexts('strokeText'))
  }

  /** A file that CSS or an SVG names. */
  ofUrl(given: string): LateContent {
    const url = given.startsWith('data:') ? given : given.replace(/#.*/s, '')
    const isUsed = () => /^(data|blob):/.test(url) || this.loadedUrls.has(url)
    return this.#once(url, () => new PictureFile({ read: () => download(url), isUsed }))
  }

  /** A loaded image, about as large as it is shown. */
  ofImage(image: HTMLImageElement): LateContent {
    const { currentSrc: url, naturalWidth: width, naturalHeight: height } = image
    const needed = Math.max(image.width / width, image.height / height) * Math.min(devicePixelRatio, 2)
    // The scale is rounded up to fixed steps, so that one copy serves similar sizes.
    const scale = Math.min(Math.SQRT2 ** Math.ceil(2 * Math.log2(needed || 1)), 1)
    const element = new WeakRef(image)
    async function read(): Promise<Outcome> {
      const shown = element.deref()
      // An image of another site that sent no CORS header cannot be copied.
      const copied =
        shown?.currentSrc === url && (await encodeImage(shown, width, height, scale).catch(() => undefined))
      if (!copied) return download(url, scale)
      // An SVG is kept as text, in which the redactor can look for secrets.
      return SVG.test(url) && copied !== QR_CODE ? download(url) : copied
    }
    return this.#once(`${scale} ${url}`, () => new PictureFile({ read }))
  }

  /** A canvas as it is at this moment. */
  ofCanvas(canvas: HTMLCanvasElement): LateContent {
    const copy = copyOf(canvas, canvas.width, canvas.height)
    const drawn = [...(this.#drawn.get(canvas) ?? [])].join('\n')
    const attributes: Record<string, string> = drawn ? { drawn } : {}
    return new PictureFile({ read: () => encode(copy, attributes), readAtOnce: () => encodeAtOnce(copy, attributes) })
  }

  #once(key: string, make: () => PictureFile): PictureFile {
    if (this.#files.size >= MAX_FILES) this.#files.clear()
    if (!this.#files.has(key)) this.#files.set(key, make())
    return this.#files.get(key)!
  }
}
