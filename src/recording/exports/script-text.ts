import type { Recording } from '../format.ts'
import { redactedKeys, secretVariable } from '../secrets/placeholders.ts'
import { toFile } from '../write.ts'

/** Matches invisible characters, and text that a test runner or a bundler treats as a directive anywhere in a file. */
const UNSAFE =
  /[\u007f-\u009f\p{Cf}\p{Zl}\p{Zp}<]|@(?=vitest|jest|jsx|module-tag|ts-)|(?<=sourceMappingURL|sourceURL)=|(?<=import|process)\./gu

const escape = (found: string) =>
  found.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)

/**
 * Returns a JavaScript expression for a JSON value. All text from a recording enters a script through this function.
 */
export function literal(value: unknown): string {
  return (
    JSON.stringify(value)
      .replace(UNSAFE, escape)
      // In a script, unlike in JSON, this key would set the prototype.
      .replace(/(?<=[{,])"__proto__":/g, '["__proto__"]:')
  )
}

/**
 * Returns the source of the arguments of `replay`, except the first. Recorded errors are left out, because a test
 * passes only if no error occurs.
 */
export function replayArguments(recording: Recording): string {
  const { errors: _errors, ...start } = recording.start ?? {}
  const secrets = redactedKeys(recording).map(
    (key) => `      [${literal(key)}]: process.env[${literal(secretVariable(key))}],`,
  )
  return [
    '{',
    `    version: ${toFile(recording).version},`,
    ...(Object.keys(start).length > 0 ? [`    start: ${literal(start)},`] : []),
    '    steps: [',
    ...recording.steps.map((step) => `      ${literal({ ...step, errors: undefined })},`),
    '    ],',
    ...(secrets.length > 0 ? ['  }, {', '    secrets: {', ...secrets, '    },'] : []),
    '  }',
  ].join('\n')
}

/**
 * Returns a test's timeout in milliseconds. It is long enough for a slow machine where each step waits for a request.
 */
export function timeoutFor({ steps }: Recording): number {
  return 60_000 + steps.length * 1_000
}
