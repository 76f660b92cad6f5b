/*
 * Navscope's own database in the app's origin. It is created only when the user asks for a whole recording or its
 * replay.
 */
import { promisifyRequest } from 'idb-keyval'

const [NAME, STORE] = ['navscope', 'entries']

/** Each key is a pair: the name of a group of entries (`shelf`), and a number within that group (`place`). */
const rangeOf = (shelf: string, place?: number) =>
  IDBKeyRange.bound([shelf, place ?? -Infinity], [shelf, place ?? Infinity])

let opening: Promise<IDBDatabase> | undefined

async function open(): Promise<IDBDatabase> {
  const request = indexedDB.open(NAME)
  request.onupgradeneeded = () => request.result.createObjectStore(STORE)
  const database = await promisifyRequest(request)
  // The app may delete every database as its user signs out.
  database.onversionchange = () => {
    database.close()
    opening = undefined
  }
  return database
}

async function storeFor(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  opening ??= open()
  return (await opening).transaction(STORE, mode).objectStore(STORE)
}

async function change(work: (store: IDBObjectStore) => unknown): Promise<void> {
  const store = await storeFor('readwrite')
  work(store)
  store.transaction.commit()
  await promisifyRequest(store.transaction)
}

export const hasOwnDatabase = async () => (await indexedDB.databases()).some(({ name }) => name === NAME)

export const putAll = (items: readonly (readonly [shelf: string, place: number, value: unknown])[]) =>
  change((store) => items.forEach(([shelf, place, value]) => store.put(value, [shelf, place])))

export const readShelf = async (shelf: string, place?: number) =>
  promisifyRequest<unknown[]>((await storeFor('readonly')).getAll(rangeOf(shelf, place)))

export const clearShelf = (shelf: string, place?: number) => change((store) => store.delete(rangeOf(shelf, place)))
