/*
 * A picture is taken in two phases. The snapshot is taken at once. Later, its files are loaded and its parts are
 * stored.
 */
import { pause } from '../../bridge/clock.ts'
import { PICTURE_LIMITS } from '../../recording/limits.ts'
import type { Picture, PictureChild, PictureNode } from '../../recording/pictures/format.ts'
import { PartTable } from '../../recording/pictures/part-table.ts'
import { leftOut } from '../../recording/pictures/step-pictures.ts'
import { redactParts } from '../../recording/secrets/in-pictures.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'
import { pageAddress } from '../page/browser-steps.ts'
import { learnFromPage } from '../page/secret-fields.ts'
import { lateContentIn, type LateContent, type Snapshot } from './snapshot.ts'
import { Snapshotter } from './snapshotter.ts'

/** A picture that has not been stored. It has no snapshot if it was left out. */
export interface Shot {
  picture: Picture
  snapshot?: Snapshot
}

/** In milliseconds. A file that takes longer is left out. */
const FILE_PATIENCE = 3_000
const TOO_MANY = `There is no picture, as the page has more than ${PICTURE_LIMITS.elements.toLocaleString('en')} elements.`

export const hasTooManyElements = (page: Document) => page.getElementsByTagName('*').length > PICTURE_LIMITS.elements

function focusedIn(root: DocumentOrShadowRoot): Element | undefined {
  const { shadowRoot, contentDocument } = (root.activeElement ?? {}) as Partial<HTMLIFrameElement>
  const inner = shadowRoot ?? contentDocument
  return (inner && focusedIn(inner)) ?? root.activeElement ?? undefined
}

/** Returns the app's outermost document around `target`. If the target is in a popup, this is the popup's document. */
export function documentAround(target: Element | undefined): Document {
  let around = target?.ownerDocument ?? document
  while (around !== document && around.defaultView?.frameElement) around = around.defaultView.frameElement.ownerDocument
  return around
}

export function shoot(snapshotter: Snapshotter, time: number, target?: Element, hovered?: Element): Shot {
  const page = documentAround(target)
  if (hasTooManyElements(page)) return { picture: leftOut({ time }, TOO_MANY) }
  const snapshot = snapshotter.take(page)
  const { innerWidth: width, innerHeight: height } = page.defaultView!
  const pathTo = (element: Element | undefined) =>
    element?.isConnected && !element.matches('html, body') && documentAround(element) === page
      ? snapshotter.pathTo(element)
      : undefined
  const picture = {
    time,
    url: page === document ? pageAddress() : undefined,
    size: { width: width || 1, height: height || 1 },
    isDark: matchMedia('(prefers-color-scheme: dark)').matches || undefined,
    marked: pathTo(target),
    hovered: pathTo(hovered),
    focused: pathTo(focusedIn(page)),
  }
  return { picture, snapshot }
}

export async function loadFiles({ snapshot }: Shot): Promise<void> {
  const loads = Array.from(snapshot ? lateContentIn(snapshot) : [], (content) => content.load())
  await Promise.race([Promise.allSettled(loads), pause(FILE_PATIENCE)])
}

/** Turns shots into pictures, and adds their parts to one table. The parts are not yet redacted. */
export class PictureBuilder {
  readonly table: PartTable
  /** Caches the built result of each snapshot that has no late content. */
  readonly #built = new WeakMap<Snapshot, PictureChild>()

  constructor(table: PartTable) {
    this.table = table
  }

  /** Builds a picture with the files that have loaded so far. */
  build({ picture, snapshot }: Shot): Picture {
    if (!snapshot) return picture
    const lacks = new Set<string>()
    const root = this.#add(snapshot, lacks, new Map())
    return {
      ...picture,
      root: typeof root === 'number' ? root : this.table.numberOf(root as PictureNode),
      ...(lacks.size > 0 && { lacks: [...lacks] }),
    }
  }

  #add(snapshot: string | Snapshot, lacks: Set<string>, lateNodes: Map<LateContent, PictureChild[]>): PictureChild {
    if (typeof snapshot === 'string') return snapshot
    const known = this.#built.get(snapshot)
    if (known !== undefined) return known
    const node: PictureNode = [snapshot.tag, snapshot.attributes]
    for (const child of snapshot.children) node.push(this.#add(child, lacks, lateNodes))
    for (const content of snapshot.late) {
      if (!lateNodes.has(content))
        lateNodes.set(
          content,
          content.nodes(lacks).map((one) => this.table.add(one)),
        )
      for (const child of lateNodes.get(content)!) node.push(child)
    }
    const added = this.table.add(node)
    if (!snapshot.hasLate) this.#built.set(snapshot, added)
    return added
  }
}

/** Takes a picture of the page outside any recording, and removes every secret that `redactor` knows or finds. */
export async function pictureNow(redactor: Redactor): Promise<{ picture: Picture; parts: PictureNode[] }> {
  const snapshotter = new Snapshotter(() => redactor.rules)
  snapshotter.watch(globalThis)()
  const shot = shoot(snapshotter, 0)
  snapshotter.stop()
  learnFromPage(redactor)
  await loadFiles(shot)
  const builder = new PictureBuilder(new PartTable())
  const picture = redactor.part(builder.build(shot))
  const { parts } = builder.table.takeAdded()
  return { picture, parts: redactParts(redactor, parts, picture.root === undefined ? [] : [picture.root]) }
}
