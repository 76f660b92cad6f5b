import { expect, test } from 'vitest'
import { AnswerBook } from '../../../src/recording/whole/answers/answer-book.ts'

/** `GET /a`, or `POST /a {"b":1}`. */
function request(line) {
  const [, method, url, requestBody] = /^(\S+) (\S+)(?: (.*))?$/.exec(line)
  return { method, url, requestBody }
}

/** The body of each answer is its place in the recording, unless one is given. Gives the bodies that the requests get. */
function answersTo(recorded, asked, span?) {
  const answers = recorded.map((one, at) => ({
    time: at * 100,
    body: `${at}`,
    ...(one.line ? { ...request(one.line), ...one } : request(one)),
  }))
  const book = new AnswerBook(answers)
  return asked.map((line) => book.answer(request(line), span)?.body)
}

const [ID, OTHER_ID] = ['3f2b8c1e-9d4a-4b7e-8a21-5c6d7e8f9a0b', '7a1c9e5d-2b3f-4c8d-9e0f-1a2b3c4d5e6f']
const graphQl = (operationName, variables, kind = 'query', fields = 'a') =>
  `POST /graphql ${JSON.stringify({ operationName, query: `${kind} ${operationName} { ${fields} }`, variables })}`

test.each([
  ['a timestamp', 'GET /a?_=1700000000000', 'GET /a?_=1800000000123'],
  ['a date', 'GET /a?since=2030-01-01T10:00:00Z', 'GET /a?since=2030-01-01T10:00:02Z'],
  ['a random fraction', 'GET /a?x=0.1234567891', 'GET /a?x=0.9876543219'],
  ['an id in the path', `PUT /drafts/${ID}`, `PUT /drafts/${OTHER_ID}`],
  ['a nanoid in a body', 'POST /a {"key":"V1StGXR8_Z5jdHi6B-myT"}', 'POST /a {"key":"IRFaVaYtbKQlmnOPqrstu"}'],
  ['a token in a form', 'POST /a b=1&csrf=9f8e7d6c5b4a', 'POST /a csrf=1a2b3c4d5e6f&b=1'],
  ['the order of a query', 'GET /a?b=1&c=2', 'GET /a?c=2&b=1'],
  ["the backend's origin", 'GET https://staging.example/a', 'GET http://localhost:4000/a'],
  ['a field that a new build sends', 'POST /a {"b":1}', 'POST /a {"b":1,"c":2}'],
  ['a field that a new build asks for', graphQl('Tea', {}), graphQl('Tea', {}, 'query', 'a b')],
])('a match survives %s', (_, recorded, asked) => expect(answersTo([recorded], [asked])).toEqual(['0']))

test.each([
  ['another page', 'GET /a?page=1', 'GET /a?page=2'],
  ['another item', 'GET /items/1', 'GET /items/2'],
  ['another word', 'GET /a?q=teapots', 'GET /a?q=saucers'],
  ['another method', 'GET /a', 'DELETE /a'],
  ['another operation', graphQl('Tea', {}), graphQl('Mug', {})],
  ['other variables', graphQl('Tea', { id: 1 }), graphQl('Tea', { id: 2 })],
  ['a form that was left empty', 'POST /login {"user":"ann"}', 'POST /login {"user":""}'],
  [
    "another of the server's ids",
    { line: `GET /items/${ID}`, body: `{"next":"${OTHER_ID}"}` },
    `GET /items/${OTHER_ID}`,
  ],
])('there is no answer for %s', (_, recorded, asked) => expect(answersTo([recorded], [asked])).toEqual([undefined]))

test('requests may come in another order, and more often', () => {
  expect(answersTo(['GET /a', 'GET /b', 'GET /a'], ['GET /b', 'GET /a', 'GET /a', 'GET /a', 'GET /b'])).toEqual([
    '1',
    '0',
    '2',
    '2',
    '1',
  ])
})

test('what was read after a write is given only after that write, and then at once', () => {
  const recorded = ['GET /list', 'GET /list', graphQl('Add', {}, 'mutation'), 'GET /list']
  expect(answersTo(recorded, ['GET /list', 'GET /list', 'GET /list'])).toEqual(['0', '1', '1'])
  expect(answersTo(recorded, ['GET /list', recorded[2], 'GET /list'])).toEqual(['0', '2', '3'])
})

test('a poll gets the answer of its step', () => {
  expect(answersTo(['GET /a', 'GET /a', 'GET /a'], ['GET /a', 'GET /a'], { from: 90, to: 150 })).toEqual(['1', '1'])
})

test('a request that was aborted gives way to its repeat', () => {
  expect(answersTo([{ line: 'GET /a', failure: 'unfinished' }, 'GET /a'], ['GET /a'])).toEqual(['1'])
})

test('an id that the page makes up anew takes the place of the old one, in answers too', () => {
  const recorded = [`POST /a {"id":"${ID}"}`, { line: `GET /a/${ID}`, body: `{"id":"${ID}"}` }]
  expect(answersTo(recorded, [`POST /a {"id":"${OTHER_ID}"}`, `GET /a/${OTHER_ID}`])).toEqual([
    '0',
    `{"id":"${OTHER_ID}"}`,
  ])
})

test("a JSON-RPC answer has its call's id", () => {
  const call = (id) => `POST /rpc {"jsonrpc":"2.0","id":${id},"method":"a"}`
  expect(answersTo([{ line: call(1), body: '{"id":1}' }], [call(5)])).toEqual(['{"id":5}'])
})

test('a poll is owed until it has got the last new answer that came before the next step', () => {
  const poll = (time, body) => ({ method: 'GET', url: `/job?_=179000000${time}`, time, duration: 5, body })
  const book = new AnswerBook([poll(1000, 'running'), poll(2000, 'running'), poll(3000, 'done')])
  const ask = (stamp) => book.answer({ method: 'GET', url: `/job?_=179000000${stamp}` }, { from: 0, to: 4000 })
  ask(1001)
  expect(book.owed({ from: 0, to: 2500 })).toEqual([])
  expect(book.owed({ from: 0, to: 4000 })).toMatchObject([{ body: 'done' }])
  // The clock of a replay may give the very timestamp that was recorded.
  ask(3000)
  expect(book.owed({ from: 0, to: 4000 })).toEqual([])
})
