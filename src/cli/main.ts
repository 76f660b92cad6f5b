#!/usr/bin/env node
import { registerExplore } from './commands/explore.ts'
import { registerExport } from './commands/export.ts'
import { registerLeaks } from './commands/leaks.ts'
import { registerOpen } from './commands/open.ts'
import { registerPrint } from './commands/print.ts'
import { registerRecord } from './commands/record.ts'
import { registerReplay } from './commands/replay.ts'
import { registerShrink } from './commands/shrink.ts'
import { registerView } from './commands/view.ts'
import { createProgram, runProgram } from './program.ts'

const program = createProgram()
registerOpen(program)
registerRecord(program)
registerPrint(program)
registerView(program)
registerReplay(program)
registerLeaks(program)
registerExplore(program)
registerShrink(program)
registerExport(program)
await runProgram(program)
