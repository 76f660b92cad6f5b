import { pause } from '../../../bridge/clock.ts'
import { OWN_ELEMENT } from '../../inspection/highlight.ts'

const STYLES = `
  * { box-sizing: border-box; }
  [popover], dialog { font: 14px/1.45 system-ui, sans-serif; color: #1f1f1f; color-scheme: light; }
  [popover] { inset: 0; width: auto; height: auto; margin: 0; padding: 0; border: 0; background: none; overflow: hidden; pointer-events: none; }
  .box { position: absolute; border: 2px solid #d93025; border-radius: 3px; background: #d9302522; }
  .hint, .confirmation { position: absolute; top: 12px; left: 50%; translate: -50%; margin: 0; padding: 8px 16px; border-radius: 18px; background: #1f1f1f; color: #fff; box-shadow: 0 0 0 1px #fff6; }
  .hint.low { top: auto; bottom: 12px; }
  dialog { width: min(440px, 100vw - 24px); padding: 16px; border: 0; border-radius: 12px; background: #fff; box-shadow: 0 4px 24px #0006; }
  dialog::backdrop { background: #0002; }
  h2 { margin: 0 0 8px; font-size: 16px; }
  p, label { display: block; margin: 8px 0 2px; color: #5e5e5e; }
  blockquote { max-height: 90px; margin: 0; padding: 4px 8px; overflow: auto; border-left: 3px solid #d93025; background: #fcebeb; overflow-wrap: anywhere; }
  textarea { width: 100%; min-height: 56px; max-height: 160px; padding: 4px 8px; field-sizing: content; font: inherit; resize: none; }
  div { display: flex; flex-wrap: wrap; justify-content: flex-end; gap: 8px; margin-top: 12px; }
  button { padding: 5px 14px; border: 1px solid #c7c7c7; border-radius: 16px; background: #fff; color: #0b57d0; font: inherit; }
  button[value=save] { border-color: #0b57d0; background: #0b57d0; color: #fff; }`

const HINT = 'Click what is wrong. Esc cancels.'
/** In pixels from the top. The hint moves to the bottom when the tester points at something in this zone. */
const HINT_ZONE = 70

const CONFIRMATION = 'That is recorded. Go on, or stop the recording.'
/** In milliseconds. */
const CONFIRMATION_TIME = 2_500

export type Choice = 'save' | 'absent' | 'cancel'

/**
 * The overlay that the page shows while a tester points at something wrong. It has no listeners, because all input
 * events are stopped at the window during pointing.
 */
export class PointingOverlay {
  readonly page: Document
  /** The wrong text. It is set once the dialog asks for the right text. */
  asked: string | undefined
  readonly #host: HTMLElement
  readonly #root: ShadowRoot
  readonly #box: HTMLElement
  readonly #hint: HTMLElement
  #dialog: HTMLDialogElement | undefined

  constructor(page: Document) {
    this.page = page
    this.#host = this.#make('div')
    this.#host.setAttribute(OWN_ELEMENT, '')
    this.#host.style.cssText = 'all: initial !important; position: absolute !important'
    this.#root = this.#host.attachShadow({ mode: 'open' })
    // A constructed style sheet is allowed under any Content Security Policy.
    const sheet = new page.defaultView!.CSSStyleSheet()
    sheet.replaceSync(STYLES)
    this.#root.adoptedStyleSheets = [sheet]
    this.#box = this.#make('span', { className: 'box', hidden: true })
    this.#hint = this.#make('span', { className: 'hint', role: 'status' }, HINT)
    const layer = this.#root.appendChild(this.#make('section', { popover: 'manual' }, this.#box, this.#hint))
    page.documentElement.append(this.#host)
    layer.showPopover()
  }

  /** What the tester has typed for the right text. */
  get typed(): string {
    return this.#root.querySelector('textarea')?.value ?? ''
  }

  outline(element: Element): void {
    let { x, y } = element.getBoundingClientRect()
    const { width, height } = element.getBoundingClientRect()
    for (
      let inner = element.ownerDocument;
      inner !== this.page;
      inner = inner.defaultView!.frameElement!.ownerDocument
    ) {
      const frame = inner.defaultView!.frameElement!
      x += frame.getBoundingClientRect().x + frame.clientLeft
      y += frame.getBoundingClientRect().y + frame.clientTop
    }
    this.#box.hidden = false
    this.#box.style.cssText = `left: ${x - 3}px; top: ${y - 3}px; width: ${width + 6}px; height: ${height + 6}px`
    this.#hint.classList.toggle('low', y < HINT_ZONE && height < HINT_ZONE)
  }

  say(text: string): void {
    this.#hint.textContent = `${text} Esc cancels.`
  }

  /** Asks what the text should be. */
  ask(wrong: string): void {
    const button = (value: Choice, label: string) => this.#make('button', { value }, label)
    const field = this.#make('textarea', { id: 'right', value: wrong })
    this.asked = wrong
    this.#hint.hidden = true
    this.#dialog = this.#make(
      'dialog',
      { ariaLabel: 'This is wrong' },
      this.#make('h2', {}, 'This is wrong'),
      this.#make('p', {}, 'It says:'),
      this.#make('blockquote', {}, wrong || '(nothing)'),
      this.#make('label', { htmlFor: 'right' }, 'If you know what it should say, correct the text:'),
      field,
      this.#make(
        'div',
        {},
        button('cancel', 'Cancel'),
        ...(wrong ? [button('absent', 'It should not be there')] : []),
        button('save', 'Done'),
      ),
    )
    this.#root.appendChild(this.#dialog).showModal()
    field.focus()
    field.select()
  }

  holds(element: Element | undefined): boolean {
    return element?.getRootNode() === this.#root
  }

  /** Tells the tester that the assertion has been recorded, and then removes the overlay. */
  confirm(): void {
    this.#dialog?.close()
    this.#dialog?.remove()
    this.#hint.replaceWith(this.#make('span', { className: 'confirmation', role: 'status' }, CONFIRMATION))
    void pause(CONFIRMATION_TIME).then(() => this.#host.remove())
    this.#box.hidden = true
  }

  remove(): void {
    // Closing gives the focus back to the app.
    this.#dialog?.close()
    this.#host.remove()
  }

  #make<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    properties: Partial<HTMLElementTagNameMap[Tag]> = {},
    ...children: (Node | string)[]
  ): HTMLElementTagNameMap[Tag] {
    const element = Object.assign(this.page.createElement(tag), properties)
    element.append(...children)
    return element
  }
}
