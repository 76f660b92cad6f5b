/* Navscope's own database in the app's origin. It is made only once the user asks for a whole recording or its replay. */

const [NAME, STORE] = ['navscope', 'entries']

/** A key is the name of a shelf and a place on it. */
const rangeOf = (shelf: string, place?: number) =>
  IDBKeyRange.bound([shelf, place ?? -Infinity], [shelf, place ?? Infinity])

let opening: Promise<IDBDatabase> | undefined

function open(): Promise<IDBDatabase> {
  return (opening ??= new Promise((resolve, reject) => {
    const request = indexedDB.open(NAME)
    request.onupgradeneeded = () => request.result.createObjectStore(STORE)
    request.onerror = () => reject(request.error)
    request.onsuccess = () => {
      // The app may delete every database as its user signs out.
      request.result.onversionchange = () => (request.result.close(), (opening = undefined))
      resolve(request.result)
    }
  }))
}

async function transact<Result>(
  work: (store: IDBObjectStore) => IDBRequest<Result> | void,
): Promise<Result | undefined> {
  const transaction = (await open()).transaction(STORE, 'readwrite')
  const request = work(transaction.objectStore(STORE))
  transaction.commit()
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request?.result)
    transaction.onabort = () => reject(transaction.error)
  })
}

export const hasOwnDatabase = async () => (await indexedDB.databases()).some(({ name }) => name === NAME)

export const putAll = (items: readonly (readonly [shelf: string, place: number, value: unknown])[]) =>
  transact((store) => items.forEach(([shelf, place, value]) => store.put(value, [shelf, place])))

export const readShelf = async (shelf: string, place?: number) =>
  (await transact<unknown[]>((store) => store.getAll(rangeOf(shelf, place)))) ?? []

export const clearShelf = (shelf: string, place?: number) => transact((store) => store.delete(rangeOf(shelf, place)))
