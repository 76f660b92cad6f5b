/* Navscope's own database in the app's origin. It is made only once the user asks for a whole recording or its replay. */

const [NAME, STORE] = ['navscope', 'entries']

/** Keys are lists, whose first item is a shelf. */
export type Key = [shelf: string, place: number]

const shelf = (name: string) => IDBKeyRange.bound([name, -Infinity], [name, Infinity])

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

export const putAll = (items: readonly [Key, unknown][]) =>
  transact((store) => items.forEach(([key, value]) => store.put(value, key)))

export const readShelf = async (name: string) => (await transact<unknown[]>((store) => store.getAll(shelf(name)))) ?? []

export const clearShelf = (name: string) => transact((store) => store.delete(shelf(name)))

/** Clears each shelf whose name sorts from `first` to before `last`. */
export const clearShelves = (first: string, last: string) =>
  transact((store) => store.delete(IDBKeyRange.bound([first], [last])))
