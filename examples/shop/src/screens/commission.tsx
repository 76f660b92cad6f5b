import { NavigationBar, type ViewProps } from 'navscope/react'
import { useState } from 'react'
import { Designer } from '../designer/designer.tsx'
import type { commission } from '../routes.ts'

function KilnCamera(): never {
  throw new Error('The kiln camera is too hot to answer.')
}

export function Commission({ model }: ViewProps<typeof commission>) {
  const [isWatching, setWatching] = useState(false)
  return (
    <>
      <NavigationBar title="Commission a piece" />
      <div className="page narrow form">
        <p className="muted">Pick a shape, and then a glaze.</p>
        <Designer navigator={model} />
        <p className="warning">
          <strong>The camera fails on purpose.</strong>
          Its error stays in this screen, and the recording keeps it.
        </p>
        <button className="button" onClick={() => setWatching(true)}>
          Watch the kiln
        </button>
        {isWatching && <KilnCamera />}
      </div>
    </>
  )
}
