// Shows that reading and replaying a recording in Node grow linearly with its steps. Run `npm run build` first.
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { replay } from '../dist/automation/testing.js'
import { createNavigator, screen, stack } from '../dist/core/index.js'
import { readRecording } from '../dist/recording/read.js'
import { writeRecording } from '../dist/recording/write.js'

setFlagsFromString('--expose-gc')
const collect = runInNewContext('gc')
const ROUNDS = 3

function fileOf(length) {
  const steps = Array.from({ length }, (_, index) => ({
    ...(index % 2
      ? { type: 'pop', at: 'shop/item', expect: 'shop/home' }
      : { type: 'push', route: 'item', params: { id: `${index}` }, at: 'shop/home', expect: 'shop/item' }),
    cause: 'user',
    time: index * 500,
  }))
  return Buffer.from(writeRecording({ version: 1, steps }))
}

function liveMegabytes() {
  collect()
  return process.memoryUsage().heapUsed / 2 ** 20
}

async function processorMilliseconds(work) {
  const before = process.cpuUsage()
  await work()
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1000
}

/** The replay's memory is taken as its last screen starts, when it holds all that it ever will. */
async function measure(length) {
  const file = fileOf(length)
  const empty = liveMegabytes()
  let recording
  const reading = await processorMilliseconds(() => (recording = readRecording(file, 'bench')))
  const read = liveMegabytes() - empty
  let replayed
  const start = (self) => void (+self.params.id === length - 2 && (replayed = liveMegabytes() - empty))
  const nav = createNavigator(
    stack('shop', { root: screen('home'), routes: [screen('item', { path: '/:id', start })] }),
  )
  const replaying = await processorMilliseconds(() => replay(nav, recording))
  return { 'Reading, ms': reading, 'Reading, MB': read, 'Replaying, ms': replaying, 'Replaying, MB': replayed }
}

await measure(2_000)
const [small, large] = [[], []]
for (let round = 0; round < ROUNDS; round++) {
  small.push(await measure(10_000))
  large.push(await measure(100_000))
}
for (const work of Object.keys(small[0])) {
  const [few, many] = [small, large].map((runs) => runs.map((run) => run[work]).sort((a, b) => a - b)[ROUNDS >> 1])
  console.log(
    `${work}: ${(many / few).toFixed(1)}× for 10× the steps. ${few.toFixed(1)} at 10,000, ${many.toFixed(1)} at 100,000`,
  )
}
