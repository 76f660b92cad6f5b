'use client'

function print() {
  if (!process.env.IS_FIXED) throw new Error('The planted bug')
  document.title = 'Printed'
}

export const Receipt = () => (
  <button type="button" onClick={print}>
    Print
  </button>
)
