/* A picture is the page's DOM and styles at one step. docs/recording-format.md describes it for users. */
import * as v from 'valibot'
import { isPlainObject } from '../../core/values/values.ts'
import { sizeSchema } from '../whole/actions.ts'

/** A text, a node, or the number of a part. A part is a node that is stored once and shared by all pictures. */
export type PictureChild = string | number | PictureNode

/** An element, or a special node with one of the tags below. */
export type PictureNode = [tag: string, attributes: Record<string, string>, ...children: PictureChild[]]

/** The shadow root of the parent element. */
export const SHADOW_ROOT = '#shadow'
/** A group of an element's children. With groups, a change in a long list does not store the whole list again. */
export const GROUP = '#group'
/** Rules of a `style` element. */
export const CSS_TEXT = '#css'
/** An image or a font, as base64 or as SVG text. The node has no child if the picture lacks the file. */
export const FILE = '#file'

export const SVG_TYPE = 'image/svg+xml'

/** In an attribute or in CSS, this URL refers to the element's file with the given index. */
export const fileUrl = (index: number) => `navscope:${index}`
export const FILE_URL = /navscope:(\d+)/g

/** Special attributes for state that HTML markup does not contain. */
export const STATE = {
  /** How far the element was scrolled, as `x y`. */
  scroll: ':scroll',
  /** `modal` or `popover`, for an element in the top layer. */
  layer: ':layer',
  /**
   * Marks a field's value as secret, and gives the secret's key. The redactor masks the value and removes this
   * attribute.
   */
  secret: ':secret',
}

export const childrenOf = (node: PictureNode) => node.slice(2) as PictureChild[]

const isCount = (value: unknown) => Number.isInteger(value) && (value as number) >= 0

function isNode(value: unknown): boolean {
  if (!Array.isArray(value)) return false
  const [tag, attributes] = value as unknown[]
  return (
    typeof tag === 'string' &&
    isPlainObject(attributes) &&
    Object.values(attributes).every((text) => typeof text === 'string') &&
    value.every((child: unknown, index) => index < 2 || typeof child === 'string' || isCount(child) || isNode(child))
  )
}

export const pictureNodeSchema: v.GenericSchema<unknown, PictureNode> = v.custom<PictureNode>(
  isNode,
  'a list of a tag, its attributes and its children',
)

const count = v.pipe(v.number(), v.integer(), v.minValue(0))

/**
 * The path from the root to an element, as a child index for each level. The children of a group count as children of
 * the group's parent.
 */
const pathSchema = v.optional(v.array(count))

export const pictureSchema = v.object({
  /** In milliseconds since the recording began. */
  time: v.number(),
  /** The number of the part that is the `html` element. If absent, there is no picture, and `lacks` says why. */
  root: v.optional(count),
  url: v.optional(v.string()),
  /** The size of the window. */
  size: v.optional(sizeSchema),
  isDark: v.optional(v.boolean()),
  marked: pathSchema,
  hovered: pathSchema,
  focused: pathSchema,
  /** Sentences that say what was left out of the picture. Unlike a gap, this does not affect a replay. */
  lacks: v.optional(v.array(v.string())),
})

export type Picture = v.InferOutput<typeof pictureSchema>
