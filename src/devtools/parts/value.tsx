import { isPlainObject } from '../../core/values/values.ts'

const MAX_DEPTH = 12
const MAX_ITEMS = 100
const MAX_TEXT = 500

function Fields({ fields, depth }: { fields: [string, unknown][]; depth: number }) {
  return (
    <div className="fields">
      {fields.slice(0, MAX_ITEMS).map(([key, item], index) => (
        <div key={index}>
          <span className="key">{key}</span>: <Value json={item} depth={depth + 1} />
        </div>
      ))}
      {fields.length > MAX_ITEMS && <span className="cut">{fields.length - MAX_ITEMS} more</span>}
    </div>
  )
}

function Group({ name, fields, depth }: { name: string; fields: [string, unknown][]; depth: number }) {
  if (!fields.length || depth >= MAX_DEPTH) return <span className="quiet">{name}</span>
  return (
    <>
      {depth > 0 && <span className="quiet">{name}</span>}
      <Fields fields={fields} depth={depth} />
    </>
  )
}

const indexed = (items: unknown[]) => items.map((item, index): [string, unknown] => [`${index}`, item])

/** Shows an encoded value as the Console would show the original. Parts that the page did not send are marked. */
export function Value({ json, depth = 0 }: { json: unknown; depth?: number }) {
  if (typeof json === 'string') {
    const text = JSON.stringify(json.slice(0, MAX_TEXT))
    return (
      <span className="string">
        {text} {json.length > MAX_TEXT && <span className="cut">{json.length - MAX_TEXT} more characters</span>}
      </span>
    )
  }
  if (Array.isArray(json)) return <Group name={`Array(${json.length})`} fields={indexed(json)} depth={depth} />
  if (!isPlainObject(json)) return <span className="number">{JSON.stringify(json)}</span>
  const fields = Object.entries(json)
  const [tag, body] = fields.length === 1 ? fields[0]! : []
  if (tag === '$undefined') return <span className="quiet">undefined</span>
  if (typeof body === 'string') {
    if (tag === '$opaque') return <span className="cut">{body}</span>
    if (tag === '$bigint') return <span className="number">{body}n</span>
    if (tag === '$number' || tag === '$date') return <span className="number">{body}</span>
  }
  if (tag === '$set' && Array.isArray(body))
    return <Group name={`Set(${body.length})`} fields={indexed(body)} depth={depth} />
  if (tag === '$map' && Array.isArray(body)) {
    const pairs = body.map((pair): [string, unknown] =>
      Array.isArray(pair) ? [JSON.stringify(pair[0]), pair[1]] : ['…', pair],
    )
    return <Group name={`Map(${body.length})`} fields={pairs} depth={depth} />
  }
  return (
    <Group
      name={fields.length ? '{…}' : '{}'}
      fields={tag === '$object' ? Object.entries(body ?? {}) : fields}
      depth={depth}
    />
  )
}
