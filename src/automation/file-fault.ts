import { messageOf } from '../core/commands/rejection.ts'

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EACCES: 'permission was denied',
}

/** Why a file could not be read or written, as a phrase that follows a colon in a message. */
export function describeFileFault(error: unknown): string {
  return FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)
}
