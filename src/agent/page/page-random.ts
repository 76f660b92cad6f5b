import { patch } from '../../core/patch.ts'

/** The sfc32 random number generator, with its state initialised from the characters of `seed`. */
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
  /** Is called at the first call of `Math.random`. If it returns no seed, the browser's own generator is used. */
  seed: () => string | undefined
  /** Is appended to the seed, so that different sequences of one step do not repeat the same values. */
  part: string
  next?: (() => number) | undefined
}

/**
 * Replaces the page's `Math.random` during a recording and a replay. Each step has its own sequence, so a build that
 * takes more random numbers during one step still gets the same numbers during the next step.
 */
export class PageRandom {
  #sequence: Sequence
  #before: Sequence | undefined

  /** `seed` returns the seed of the step during which the page loaded. */
  constructor(seed: Sequence['seed']) {
    this.#sequence = { seed, part: 'load' }
  }

  /** Patches `Math.random` in a window. Returns a function that undoes the patch. */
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

  /**
   * Starts a new sequence when the app calls `inspect`. A recording or a replay that begins with that call has not seen
   * the earlier calls of `Math.random`.
   */
  sawOwnAgent(): void {
    this.#sequence = { seed: this.#sequence.seed, part: `${this.#sequence.part} agent` }
  }
}
