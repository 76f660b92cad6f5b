#!/usr/bin/env node
import { registerLeaks } from './commands/leaks.ts'
import { createProgram, runProgram } from './program.ts'

const program = createProgram()
registerLeaks(program)
await runProgram(program)
