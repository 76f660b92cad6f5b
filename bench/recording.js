// Shows that reading and replaying a recording in Node grow linearly with its steps. Run `npm run build` first.
import { execFileSync } from 'node:child_process'
import { replay } from '../dist/automation/testing/index.js'
import { createNavigator, screen, stack } from '../dist/core/index.js'
import { readRecording } from '../dist/recording/read.js'
import { writeRecording } from '../dist/recording/write.js'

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
  globalThis.gc()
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
  const reading = await processorMilliseconds(() => {
    recording = readRecording(file, 'bench')
  })
  const read = liveMegabytes() - empty
  let replayed
  function start(self) {
    if (+self.params.id === length - 2) replayed = liveMegabytes() - empty
  }
  const nav = createNavigator(
    stack('shop', { root: screen('home'), routes: [screen('item', { path: '/:id', start })] }),
  )
  const replaying = await processorMilliseconds(() => replay(nav, recording))
  return { 'Reading, ms': reading, 'Reading, MB': read, 'Replaying, ms': replaying, 'Replaying, MB': replayed }
}

const [length] = process.argv.slice(2).map(Number)
if (length) {
  // So that the compiler has warmed up.
  await measure(1_000)
  console.log(JSON.stringify(await measure(length)))
} else {
  // A process for each size, so that neither holds anything of the other.
  const [few, many] = ['10000', '100000'].map((steps) =>
    JSON.parse(execFileSync(process.execPath, ['--expose-gc', import.meta.filename, steps])),
  )
  for (const work of Object.keys(few)) {
    const figures = `${few[work].toFixed(1)} at 10,000 steps, ${many[work].toFixed(1)} at 100,000`
    console.log(`${work}: ${(many[work] / few[work]).toFixed(1)}× for 10× the steps. ${figures}`)
  }
}
