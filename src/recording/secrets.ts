/** What stands in a recording, and in the panel, where the secret under `key` was. */
export function placeholderFor(key: string): string {
  return `[redacted:${key}]`
}

const PLACEHOLDER = /\[redacted:([^\]"]{1,100})\]/g

/** The environment variable that gives the secret under `key` to the CLI and to an exported test. */
export function secretVariable(key: string): string {
  return `NAVSCOPE_SECRET_${key.toUpperCase().replace(/\W/g, '_')}`
}

/** The keys of the secrets that were redacted from `value`. */
export function redactedKeys(value: unknown): string[] {
  return [...new Set(Array.from(JSON.stringify(value).matchAll(PLACEHOLDER), (match) => match[1]!))]
}

/** A copy of `value` with the given secrets put back. Inside a longer string, which is a URL, they are escaped. */
export function withSecrets<T>(value: T, secrets: Readonly<Record<string, string>>): T {
  if (!Object.keys(secrets).length) return value
  return JSON.parse(JSON.stringify(value), (_, item: unknown) =>
    typeof item !== 'string'
      ? item
      : item.replace(PLACEHOLDER, (whole, key: string) =>
          !Object.hasOwn(secrets, key) ? whole : whole === item ? secrets[key]! : encodeURIComponent(secrets[key]!),
        ),
  ) as T
}
