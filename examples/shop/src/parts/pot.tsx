import type { CSSProperties } from 'react'
import type { Product, Shape } from '../products.ts'

/** Each shape's glazed body, its bare clay foot, and a handle or spout drawn as a thick line. */
const OUTLINES: Record<Shape, { body: string; foot: string; line?: string; shine: string }> = {
  mug: {
    body: 'M32 36h48v44q0 5-2 7H34q-2-2-2-7z',
    foot: 'M34 87h44q-2 7-10 7H44q-8 0-10-7z',
    line: 'M79 47c21-3 21 29 0 28',
    shine: 'M39 44v28',
  },
  bowl: {
    body: 'M20 52h80c0 18-11 30-24 36H44c-13-6-24-18-24-36z',
    foot: 'M45 88h30v6H45z',
    shine: 'M29 59q3 12 13 19',
  },
  vase: {
    body: 'M50 20h20c-5 8-5 16-1 22 15 13 19 28 9 45H42c-10-17-6-32 9-45 4-6 4-14-1-22z',
    foot: 'M42 87h36l-5 7H47z',
    shine: 'M50 53q-8 10-6 21',
  },
  jug: {
    body: 'M34 28h39c-4 16 7 28 7 46q0 8-3 13H39q-3-5-3-13c0-16 12-30-2-46z',
    foot: 'M39 87h38q-4 7-10 7H49q-6 0-10-7z',
    line: 'M73 39c22-3 22 27 5 31',
    shine: 'M47 55q-4 10-4 20',
  },
  teapot: {
    body: 'M55 37a5 5 0 1 1 10 0l-1 3q9 1 11 6c15 9 17 29 7 41H38c-10-12-8-32 7-41q2-5 11-6z',
    foot: 'M38 87h44q-5 7-12 7H50q-7 0-12-7z',
    line: 'M84 57c22-7 22 23 2 22M35 76c-13-1-9-17-18-23',
    shine: 'M46 55q-7 7-6 17',
  },
  planter: {
    body: 'M31 42h58v11h-4l-6 34H41l-6-34h-4z',
    foot: 'M33 87h54q-1 7-7 7H40q-6 0-7-7z',
    shine: 'M43 59l3 19',
  },
}

/** A product's picture. */
export function Pot({ product: { shape, glaze } }: { product: Pick<Product, 'shape' | 'glaze'> }) {
  const { body, foot, line, shine } = OUTLINES[shape]
  return (
    <span className="pot" style={{ '--glaze': glaze } as CSSProperties}>
      <svg viewBox="0 0 120 120" fill="none" strokeLinecap="round" aria-hidden>
        <ellipse cx="60" cy="95" rx="34" ry="3.5" fill="#0002" />
        {shape === 'planter' && (
          <path d="M60 43C47 40 41 30 42 21c11 2 17 10 18 22 0-15 7-25 20-28 1 14-7 25-20 28z" fill="#6f9a62" />
        )}
        {line && <path d={line} stroke={glaze} strokeWidth="6" />}
        <path d={foot} fill="#d9bf9f" />
        <path d={body} fill={glaze} />
        <path d={shine} stroke="#fff5" strokeWidth="3" />
      </svg>
    </span>
  )
}
