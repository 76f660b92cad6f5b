/** Returns a test for whether a text contains every word of `query`. A word that starts with `-` must be absent. */
export function matcher(query: string): (text: string) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean)
  return (text) => {
    const lower = text.toLowerCase()
    return words.every((word) => (/^-./.test(word) ? !lower.includes(word.slice(1)) : lower.includes(word)))
  }
}
