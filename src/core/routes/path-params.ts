type Split<Text extends string, By extends string> = Text extends `${infer Head}${By}${infer Tail}`
  ? Head | Split<Tail, By>
  : Text

type NameIn<Segment> = Segment extends `${':' | '*'}${infer Name}` ? Name : never

type PathKeys<Path extends string> = NameIn<Split<Path extends `${infer Before}?${string}` ? Before : Path, '/'>>

type QueryKeys<Path extends string> = Path extends `${string}?${infer Query}` ? Split<Query, '&'> : never

type Flat<T> = { [Key in keyof T]: T[Key] } & {}

/** The params that a URL pattern names: required strings in its path, optional ones in its query. */
export type PathParams<Path extends string> = Path extends '*'
  ? { url: string }
  : [PathKeys<Path> | QueryKeys<Path>] extends [never]
    ? Record<string, never>
    : Flat<Record<PathKeys<Path>, string> & Partial<Record<QueryKeys<Path>, string>>>
