/** What a command ends with. Set `process.exitCode` to one; any error that a command throws ends in `couldNotJudge`. */
export const EXIT = { clean: 0, finding: 1, couldNotJudge: 2 } as const
