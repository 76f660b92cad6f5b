/** The options of a costly test whose mechanism another test covers too. CI leaves these out, to stay under half an hour. */
export const EXHAUSTIVE = { tags: ['exhaustive'] }

/** For a test that runs for each of many apps, of which CI needs only some. */
export const exhaustiveUnless = (isSample) => (isSample ? {} : EXHAUSTIVE)
