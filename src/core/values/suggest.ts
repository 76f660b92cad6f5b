/** Returns the edit distance. Swapping two adjacent letters counts as one edit. */
function editDistance(a: string, b: string): number {
  let row = [...Array(b.length + 1).keys()]
  let before = row
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++) {
      const swap = a[i] === b[j - 1] && a[i - 1] === b[j] ? before[j - 1]! + 1 : Infinity
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1), swap))
    }
    before = row
    row = next
  }
  return row[b.length]!
}

/** Returns a suggestion such as ` Did you mean "product"?`, or `otherwise` if no name is similar to `typed`. */
export function didYouMean(typed: string, names: Iterable<string>, otherwise = ''): string {
  if (typed.length > 100) return otherwise
  let suggestion = otherwise
  let best = Math.max(3, typed.length / 2)
  for (const name of names) {
    const distance = editDistance(typed.toLowerCase(), name.toLowerCase())
    if (distance < best) [suggestion, best] = [` Did you mean "${name}"?`, distance]
  }
  return suggestion
}
