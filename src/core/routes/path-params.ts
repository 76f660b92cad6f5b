type Split<Text extends string, By extends string> = Text extends `${infer Head}${By}${infer Tail}`
  ? Head | Split<Tail, By>
  : Text

type NameIn<Segment> = Segment extends `${string}?` ? never : Segment extends `${':' | '*'}${infer Name}` ? Name : never

type OptionalNameIn<Segment> = Segment extends `:${infer Name}?` ? Name : never

/**
 * Splits a pattern into its path and its query. A `?` at the end of a segment makes that segment optional, and any
 * other `?` begins the query.
 */
type Halves<Rest extends string, Read extends string = ''> = Rest extends `${infer Before}?${infer After}`
  ? After extends '' | `${'/' | '?'}${string}`
    ? Halves<After, `${Read}${Before}?`>
    : [path: `${Read}${Before}`, query: After]
  : [path: `${Read}${Rest}`, query: never]

type PathKeys<Path extends string> = NameIn<Split<Halves<Path>[0], '/'>>

type OptionalKeys<Path extends string> = OptionalNameIn<Split<Halves<Path>[0], '/'>> | Split<Halves<Path>[1], '&'>

type Flat<T> = { [Key in keyof T]: T[Key] } & {}

/**
 * The params that a URL pattern names. All are strings. A param is optional if it is in the query, or in a segment that
 * ends in `?`.
 */
export type PathParams<Path extends string> = Path extends '*'
  ? { url: string }
  : [PathKeys<Path> | OptionalKeys<Path>] extends [never]
    ? Record<string, never>
    : Flat<Record<PathKeys<Path>, string> & Partial<Record<OptionalKeys<Path>, string>>>
