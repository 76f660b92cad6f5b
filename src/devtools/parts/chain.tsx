import { describeClick, MAX_SHOWN_HOPS, nameIssuer, shownUrl } from '../../causes/describe.ts'
import type { Hop, Issuer } from '../../causes/issuer.ts'
import type { PanelHost } from '../host/host.ts'
import { SourceLink } from './source-link.tsx'
import { Prose } from './wording.tsx'

/** Shows the issuer of a hop, with a link to its source line. */
export function IssuerText({ host, issuer }: { host: PanelHost; issuer: Issuer }) {
  const { location, via } = issuer
  const click = describeClick(issuer)
  return (
    <span className="issuer">
      {click && `${click}, `}
      <Prose text={nameIssuer(issuer)} /> {location && <SourceLink host={host} location={location} />}
      {via?.location && (
        <span className="quiet">
          {' '}
          through <code>{via.name ?? 'a wrapper'}</code> <SourceLink host={host} location={via.location} />
        </span>
      )}
    </span>
  )
}

/** Shows the hops of a navigation, each address above its issuer. `own` are the hops of the selected command. */
export function Chain({ host, hops, own }: { host: PanelHost; hops: readonly Hop[]; own?: readonly Hop[] }) {
  return (
    <ol className="chain" aria-label="Hops">
      {hops.slice(0, MAX_SHOWN_HOPS).map((hop, index) => (
        <li key={index} aria-current={own?.includes(hop) || undefined}>
          <span className="address">{shownUrl(hop)}</span>
          {hop.isUnmatched && <span className="quiet"> has no route</span>}
          <IssuerText host={host} issuer={hop.issuer} />
        </li>
      ))}
      {hops.length > MAX_SHOWN_HOPS && <li className="quiet">and {hops.length - MAX_SHOWN_HOPS} more</li>}
    </ol>
  )
}
