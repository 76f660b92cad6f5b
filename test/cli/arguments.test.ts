import { expect, test } from 'vitest'
import { secretsFrom } from '../../src/cli/app-flags.ts'
import { parseDuration, parseShard, parseUrl, wholeNumber } from '../../src/cli/parse-arguments.ts'

test('a URL may lack its scheme, but may not have another', () => {
  expect(['localhost:5173', '127.0.0.1:80/a?b', '[::1]:3000', 'HTTPS://shop.example'].map(parseUrl)).toEqual([
    'http://localhost:5173/',
    'http://127.0.0.1/a?b',
    'http://[::1]:3000/',
    'https://shop.example/',
  ])
  for (const text of ['', 'index.html', 'file:///a.html', 'javascript:1+1', 'http://'])
    expect(() => parseUrl(text)).toThrow('http or https URL')
})

test('a time is milliseconds, seconds or minutes', () => {
  expect(['0', '500', '500ms', '1.5s', '2m'].map(parseDuration)).toEqual([0, 500, 500, 1_500, 120_000])
  for (const text of ['', '-1', '2h', '1e3', '3601s']) expect(() => parseDuration(text)).toThrow('milliseconds')
})

test('shards and counts stay within their bounds', () => {
  expect(parseShard('2/4')).toEqual({ index: 2, total: 4 })
  for (const text of ['0/2', '3/2', '1', '1/0']) expect(() => parseShard(text)).toThrow('i/n')
  for (const text of ['0', '11', '1.5', '']) expect(() => wholeNumber(1, 10)(text)).toThrow('from 1 to 10')
})

test('a secret comes from the flag or the environment, and a mistyped one is not repeated', () => {
  const secrets = secretsFrom({ secret: ['token=a=b', 'api-key'] }, { NAVSCOPE_SECRET_API_KEY: 'c' })
  expect(secrets).toEqual({ token: 'a=b', 'api-key': 'c' })
  expect(() => secretsFrom({ secret: ['hunter2'] }, {})).toThrow(/^(?!.*hunter2)A --secret has no value/)
})
