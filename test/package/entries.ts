import manifest from '../../package.json' with { type: 'json' }

/** The package's modules, each by the name that an app imports and by its built file. */
export const ENTRIES = Object.entries(manifest.exports)
  .filter(([, file]) => typeof file === 'string' && file.endsWith('.js'))
  .map(([path, file]) => ({ name: manifest.name + path.slice(1), file }))
