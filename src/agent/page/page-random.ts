import { patch } from '../../core/patch.ts'

/** The generator sfc32, whose state is filled from the letters of `seed`. */
function generatorFor(seed: string): () => number {
  const state = new Uint32Array([1, 2, 3, 4])
  function next(): number {
    const [a = 0, b = 0, c = 0, count = 0] = state
    const result = (a + b + count) >>> 0
    state.set([b ^ (b >>> 9), c + (c << 3), ((c << 21) | (c >>> 11)) + result, count + 1])
    return result
  }
  for (let at = 0; at < seed.length + 12; at++) {
    state[0]! ^= seed.charCodeAt(at)
    next()
  }
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53
}

interface Sequence {
  /** Is asked at the first draw. Without a seed, the browser's own generator draws. */
  seed: () => string | undefined
  /** Tells apart the sequences of one step, so that no value is drawn twice. */
  part: string
  next?: (() => number) | undefined
}

/**
 * The page's `Math.random`, while it is recorded and while it is replayed. Each step has a sequence of its own, so a build
 * that draws more often during one step still draws the same during the next.
 */
export class PageRandom {
  #sequence: Sequence
  #before: Sequence | undefined

  /** `seed` is that of the step during which the page has loaded. */
  constructor(seed: Sequence['seed']) {
    this.#sequence = { seed, part: 'load' }
  }

  /** Returns its own undo. */
  install(scope: typeof globalThis): () => void {
    return patch(scope.Math, 'random', (random) => {
      const sequence = this.#sequence
      const seed = sequence.next ? undefined : sequence.seed()
      sequence.next ??= seed === undefined ? random : generatorFor(seed + sequence.part)
      return sequence.next()
    })
  }

  beginStep(seed: Sequence['seed']): void {
    this.#before = this.#sequence
    this.#sequence = { seed, part: '' }
  }

  takeStepBack(): void {
    this.#sequence = this.#before ?? this.#sequence
  }

  /** A recording or a replay that the app's own `inspect` begins has not seen the draws before that call. */
  sawOwnAgent(): void {
    this.#sequence = { seed: this.#sequence.seed, part: `${this.#sequence.part} agent` }
  }
}
