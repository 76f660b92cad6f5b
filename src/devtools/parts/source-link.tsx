import type { SourceLocation } from '../../source-maps/scripts.ts'
import type { PanelHost } from '../host/host.ts'
import { Link } from './controls.tsx'

/** A location in the app's source. It is a link to the Sources panel if the host has that panel. */
export function SourceLink({ host, location }: { host: PanelHost; location: SourceLocation }) {
  const text = `${location.file.split('/').at(-1)}:${location.line}`
  const title = `${location.file}:${location.line}:${location.column}`
  if (!host.openSource)
    return (
      <span className="source quiet" title={title}>
        {text}
      </span>
    )
  return (
    <Link className="link source" title={title} onClick={() => host.openSource?.(location)}>
      {text}
    </Link>
  )
}
