import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import Ajv from 'ajv'
import { describe, expect, test } from 'vitest'
import { COMMAND_TYPES } from '../../src/core/commands/check-command.ts'
import { BROWSER_STEP_TYPES, COMMAND_FIELDS, STEP_DETAILS } from '../../src/recording/format.ts'
import { RECORDING_LIMITS } from '../../src/recording/limits.ts'
import { readRecording } from '../../src/recording/read.ts'
import { toFile } from '../../src/recording/write.ts'
import schema from '../../src/recording/recording.schema.json' with { type: 'json' }

// Every later release must read this file as it is. Never edit it.
const text = readFileSync(new URL('fixtures/version-1.navscope.json', import.meta.url), 'utf8')
const clean = JSON.parse(text)
const lines = clean.steps.map((step) => JSON.stringify(step))
const read = (content) => toFile(readRecording(content, 'bug.json'))

describe('these read as the clean file does', () => {
  const withCapitals = text.replace(
    /"(version|start|steps|type|route|params|tree|root|children|expect|url|guard)":/g,
    (key) => key.toUpperCase(),
  )
  test.each(
    Object.entries({
      'version 1': Buffer.from(text),
      'a byte-order mark': Buffer.from(`\ufeff${text}`),
      'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'UTF-16, big-endian': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      CRLF: text.replaceAll('\n', '\r\n'),
      comments: `// "by": "QA"\n/* For example\n{ "steps": [] }\n*/ ${text.replace('"steps"', '/* ok */ "steps"')}// end`,
      'trailing commas': text.replace('}\n  ]\n', '},\n  ],\n'),
      'a title line': `[BUG-12] Checkout: "Pay" is blank\n\n${text}`,
      'a signature': `${text}\n-- \nSent from my phone [2]`,
      'a fence': `# Bug\nSee [this](x):\n\`\`\`json\n${text}\`\`\`\nThanks!`,
      "a chat's fence": `\`\`\`${text.trim()}\`\`\``,
      "Jira's fence": `{code:json}\n${text}{code}`,
      'a fence beside another': `\`\`\`\n{"status": 500}\n\`\`\`\n~~~\n${text}~~~`,
      'no-break spaces': text.replace(/^ +/gm, (indent) => '\u00a0'.repeat(indent.length)),
      'keys in capitals': withCapitals,
      'types in other cases': text
        .replaceAll('"push"', '"PUSH"')
        .replace('setStack', 'setstack')
        .replace('browserBack', 'BrowserBack'),
      'unknown fields': text.replace('{', '{"$schema":"x","title":"y",').replaceAll('"time"', '"seen":[1],"time"'),
      'null for what is absent': text.replace('"time":4200', '"note":null,"params":null,"time":4200'),
      'a version in quotes': text.replace('"version": 1', '"version": "1"'),
      'a head, and a step on each line': [JSON.stringify({ ...clean, steps: undefined }), ...lines].join('\n'),
    }),
  )('%s', (_, content) => expect(read(content)).toEqual(clean))

  test.each([
    ['a bare array', JSON.stringify(clean.steps, undefined, 2)],
    ['a step on each line', `${lines.join('\n')}\n`],
    ['steps with commas and no brackets', `Steps:\n${lines.join(',\n')},`],
  ])('%s', (_, content) => expect(read(content)).toEqual({ version: 1, steps: clean.steps }))
})

test.each(
  [
    ['', 'bug.json is not a Navscope recording: it is empty.'],
    ['Buy milk', 'it holds no JSON.'],
    ['{"name": "shop", "version": "2.0.0"}', 'is not a Navscope recording: it has no "steps".'],
    ['{"version": 4, "frames": []}', 'version 4, from a newer Navscope'],
    ['{"version": "one", "steps": []}', '"version" must be 1, 2 or 3, not "one"'],
    ['{"payload": "[{\\"type\\":\\"add\\"}]", "preloadedState": "{}"}', 'an export of Redux DevTools'],
    ['[{"type": "todos/added", "payload": 1}]', 'Redux DevTools'],
    [gzipSync(text), 'compressed with gzip'],
    [Buffer.from(text, 'latin1'), 'bug.json, line 5: a character is not valid UTF-8'],
    [Buffer.from(text, 'utf16le'), 'bug.json, line 1: a character is not valid UTF-8'],
    ['[]', 'is not a Navscope recording: it is an empty list.'],
    [text.slice(0, 700), 'line 7: the file ends in the middle of the recording'],
    [text.slice(0, -6), 'the file ends in the middle of the recording'],
    [text.slice(2), 'line 1'],
    [text + text, 'line 16: more follows the end of the recording'],
    [`\`\`\`\n${text}\`\`\`\n\`\`\`\n${text}\`\`\``, 'line 19: a second block of steps'],
    ['[\n{“type”: “pop”}]', 'line 2: it has curly quotes'],
    ['[\n{"type": "pop"}\n{"type": "pop"}]', 'line 3: a comma or a closing bracket is missing'],
    ['[{"type": "pop", "note": "a\nb"}]', 'line 1: a string does not end on its line'],
    ['{"type": "pop"}\npop\n{"type": "pop"}', 'line 2: it is not JSON at "pop"'],
    ['"type": "pop"}\n{"type": "pop"}', 'line 1'],
    ['[{"type": "pop",\n"type": "back"}]', 'line 2: "type" is given twice'],
    ['[{"type": "pop", "Type": "back"}]', 'step 1 (line 1): "type" is given twice, in different spellings'],
    ['[{"type": "pop", "count": 12345678901234567890}]', 'is too large to be kept exactly'],
    ['Title\n[{"type": "pop"},\n{"type": "push"}]', 'bug.json, step 2 (line 3): in this push, "route" is missing.'],
    ['[{"type": "batch", "commands": [{"type": "pop", "count": "2"}]}]', '"count" must be a whole number from 1'],
    ['["pop"]', 'step 1 (line 1): "pop" is no command'],
    ['[{"type": "pop", "expect": 3}]', '"expect" must be text in quotes, not 3.'],
    ['[{"type": "pop", "cause": "me"}]', '"cause" must be "user" or "history" or'],
    ['['.repeat(100_000), 'nested deeper than the limit of 1000 levels'],
    [`[${'0,'.repeat(RECORDING_LIMITS.steps + 1)}]`.replace('[', '[\n'), 'more steps than the limit of 1,000,000'],
    [new Uint8Array(RECORDING_LIMITS.bytes + 1), 'larger than the limit of 256 MiB'],
  ].map(([content, message]) => [message, () => content]),
)('a file is refused with: %s', (message, content) => {
  expect(() => read(content())).toThrow(message)
})

describe('the JSON Schema', () => {
  const validate = new Ajv({ strictTypes: false }).compile(schema)

  test('takes the version 1 file', () => expect(validate(clean)).toBe(true))

  test.each([{}, { type: 'push' }, { type: 'pop', count: 0 }, { type: 'pop', cause: 'me' }])(
    'refuses the step %j, as the reader does',
    (step) => {
      expect(validate({ version: 1, steps: [step] })).toBe(false)
      expect(() => read(JSON.stringify([step]))).toThrow('step 1')
    },
  )

  test('names every type and field that the reader knows', () => {
    const { command, details } = schema.definitions
    expect(new Set(command.properties.type.anyOf[0].enum)).toEqual(new Set([...COMMAND_TYPES, ...BROWSER_STEP_TYPES]))
    expect(Object.keys(command.properties)).toEqual(COMMAND_FIELDS)
    expect(Object.keys(details.properties)).toEqual(STEP_DETAILS)
  })
})
