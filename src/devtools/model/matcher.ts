/** Whether `text` has all the words of `query`, and none of those that start with `-`. */
export function matcher(query: string): (text: string) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean)
  return (text) => {
    const lower = text.toLowerCase()
    return words.every((word) => (/^-./.test(word) ? !lower.includes(word.slice(1)) : lower.includes(word)))
  }
}
