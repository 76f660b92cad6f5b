/* The panel replays in its user's own browser, whose storage is lent to the replay and given back afterwards. */
import type { ServerAnswer, StoredData } from '../../recording/whole/parts.ts'
import type { Staging } from '../../recording/whole/staging.ts'
import { createDatabases } from '../storage/databases.ts'
import { clearShelf, putAll, readShelf } from '../storage/own-database.ts'
import { decodeValue } from '../storage/values.ts'
import { readWebStorage, restoreWebStorage, writeWebStorage } from '../storage/web-storage.ts'

interface Backup {
  stored: StoredData
  /** The databases that the replay made. */
  made: string[]
}

const readBackup = async () => (await readShelf('backup'))[0] as Backup | undefined

export const readStagedAnswers = () => readShelf('answers') as Promise<ServerAnswer[]>

/** Gives the function that changes the storage, to be called as the page goes. A backup that was never given back stays. */
export async function borrowStorage({ storage = {}, answers }: Staging): Promise<() => void> {
  const backup = (await readBackup()) ?? { stored: readWebStorage(), made: [] }
  backup.made.push(...(await createDatabases(storage.databases ?? [], decodeValue)))
  await clearShelf('answers')
  await putAll([
    [['backup', 0], backup],
    ...(answers ?? []).map((answer, at): [['answers', number], unknown] => [['answers', at], answer]),
  ])
  return () => {
    restoreWebStorage(backup.stored)
    writeWebStorage(storage, !!answers)
  }
}

/** The same for giving it back. */
export async function returnStorage(): Promise<() => void> {
  const backup = await readBackup()
  if (backup) restoreWebStorage(backup.stored)
  await Promise.all([clearShelf('answers'), clearShelf('backup')])
  for (const name of backup?.made ?? []) indexedDB.deleteDatabase(name)
  // Again, since the app may write as it goes.
  return () => backup && restoreWebStorage(backup.stored)
}
