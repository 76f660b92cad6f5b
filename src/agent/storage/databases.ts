/* Both functions are also sent to a page as text, so they refer to nothing outside themselves. */
import type { Database } from '../../recording/whole/parts.ts'
import type { decodeValue, encodeValue } from './values.ts'

/** Reads every IndexedDB database except Navscope's own. `lost` names the types of value that cannot be encoded. */
export async function readDatabases(encode: typeof encodeValue): Promise<{ databases: Database[]; lost: string[] }> {
  const lost = new Set<string>()
  const done = <Result>(request: IDBRequest<Result>) =>
    new Promise<Result>((resolve, reject) => {
      request.onsuccess = () => resolve(request.result)
      request.onerror = () => reject(request.error)
    })
  const pathOf = ({ keyPath }: { keyPath: string | string[] | null }) =>
    Array.isArray(keyPath) ? { keyPathArray: keyPath } : keyPath === null ? {} : { keyPath }
  function field(name: string, value: unknown) {
    const { encoded, lost: kinds } = encode(value)
    for (const kind of kinds) lost.add(kind)
    return encoded === undefined ? { [name]: value } : { [`${name}Encoded`]: encoded }
  }
  async function readStore(store: IDBObjectStore): Promise<Database['stores'][number]> {
    const indexes = Array.from(store.indexNames, (name) => store.index(name)).map((index) => {
      return { name: index.name, ...pathOf(index), multiEntry: index.multiEntry, unique: index.unique }
    })
    const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())])
    const records = keys.map((key, at) => ({
      ...(store.keyPath === null && field('key', key)),
      ...field('value', values[at]),
    }))
    return { name: store.name, autoIncrement: store.autoIncrement, ...pathOf(store), records, indexes }
  }
  const databases = []
  for (const { name = '' } of await indexedDB.databases()) {
    if (/^navscope( |$)/.test(name)) continue
    const request = indexedDB.open(name)
    // This fires if the app has just deleted the database. Opening it must not create it again.
    request.onupgradeneeded = () => request.transaction!.abort()
    const database = await done(request)
    const reading = Array.from(database.objectStoreNames, (store) =>
      readStore(database.transaction(store).objectStore(store)),
    )
    database.close()
    databases.push({ name, version: database.version, stores: await Promise.all(reading) })
  }
  return { databases, lost: [...lost] }
}

/**
 * Creates the databases that do not exist yet, and returns their names. All are opened at once, so that the app cannot
 * open any of them first.
 */
export async function createDatabases(databases: readonly Database[], decode: typeof decodeValue): Promise<string[]> {
  const create = ({ name, version, stores }: Database) =>
    new Promise<string[]>((resolve, reject) => {
      const request = indexedDB.open(name, version)
      let isNew: boolean | undefined
      request.onblocked = () => resolve([])
      request.onerror = () => (isNew ? reject(new Error(`The database "${name}" could not be filled.`)) : resolve([]))
      request.onsuccess = () => {
        request.result.close()
        resolve(isNew ? [name] : [])
      }
      request.onupgradeneeded = ({ oldVersion }) => {
        isNew = oldVersion === 0
        if (!isNew) return request.transaction!.abort()
        for (const { name: storeName, keyPath, keyPathArray, autoIncrement, indexes, records } of stores) {
          const store = request.result.createObjectStore(storeName, { keyPath: keyPathArray ?? keyPath, autoIncrement })
          for (const index of indexes) store.createIndex(index.name, index.keyPathArray ?? index.keyPath!, index)
          for (const record of records) {
            const key = 'keyEncoded' in record ? decode(record.keyEncoded) : record.key
            store.put('valueEncoded' in record ? decode(record.valueEncoded) : record.value, key as IDBValidKey)
          }
        }
      }
    })
  return (await Promise.all(databases.map(create))).flat()
}
