// Served as it is, as a development server would: an exported variable is then not in its module's scope.
export const recent = new Set()

export function remember(model) {
  recent.add(model)
}
