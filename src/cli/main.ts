#!/usr/bin/env node
import { registerLeaks } from './commands/leaks.ts'
import { registerOpen } from './commands/open.ts'
import { registerView } from './commands/view.ts'
import { createProgram, runProgram } from './program.ts'

const program = createProgram()
registerOpen(program)
registerView(program)
registerLeaks(program)
await runProgram(program)
