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

/** Where, when and in what a recording was made. It is nothing for a recording that does not say. */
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
