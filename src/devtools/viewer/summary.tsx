import type { Recording } from '../../recording/format.ts'

/** The date as the tester's own clock showed it, with their time zone. */
function describeDate(date: string, timeZone: string | undefined): string {
  const inZone = (zone: string | undefined) =>
    `${new Date(date).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone: zone })} (${zone})`
  try {
    return inZone(timeZone ?? 'UTC')
  } catch {
    return inZone('UTC')
  }
}

/**
 * Shows where, when and in which browser a recording was made. Renders nothing if the recording has none of this data.
 */
export function Summary({ recording: { start = {} } }: { recording: Recording }) {
  const { origin = '', url, date, timeZone, viewport, browser, device, locale } = start
  const facts = {
    Address: url && origin + url,
    Date: date && describeDate(date, timeZone),
    Window: viewport && `${viewport.width} × ${viewport.height}${device?.hasTouch ? ', touch' : ''}`,
    Browser: [browser ?? device?.userAgent, locale].filter(Boolean).join(', '),
  }
  const known = Object.entries(facts).filter(([, text]) => text)
  if (known.length === 0) return null
  return (
    <dl className="summary">
      {known.map(([name, text]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd title={text}>{text}</dd>
        </div>
      ))}
    </dl>
  )
}
