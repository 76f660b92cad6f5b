import { looksRandom } from '../core/values/looks-random.ts'
import { mayBeSame } from './secrets/placeholders.ts'

/**
 * Whether the app's path matches the recorded path. In an older file, an inferred route name may contain a random id
 * instead of `:id`.
 */
export function isRecordedPath(recorded: string | undefined, path: string | undefined): boolean {
  if (mayBeSame(recorded, path)) return true
  const parts = (text = '') => text.split(/([./])/).map((part) => part.replace(/^:id\d+$/, ':id'))
  const [wanted, found] = [parts(recorded), parts(path)]
  const fits = (part: string, index: number) => part === found[index] || (found[index] === ':id' && looksRandom(part))
  return wanted.length === found.length && wanted.every(fits)
}
