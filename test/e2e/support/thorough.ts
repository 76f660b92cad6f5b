/** CI has ten minutes, so `npm test` takes one of each costly family of cases. NAVSCOPE_THOROUGH=1 takes them all. */
export const THOROUGH = !!process.env.NAVSCOPE_THOROUGH

export const firstUnlessThorough = <Case>(cases: Case[]) => (THOROUGH ? cases : cases.slice(0, 1))
