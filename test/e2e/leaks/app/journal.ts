let entries = []
window.journal = () => entries

export function note() /* besideListener */ {
  const entry = Array.from({ length: 2_000 }, (_, index) => ({ index }))
  entries = [...entries, entry]
}
