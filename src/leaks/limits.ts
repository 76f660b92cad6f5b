/* Every number that decides a leak verdict or limits the work for it, with its reason. Times are in milliseconds. */

// Thresholds for growth

/**
 * A leak may show in only one of this many repeats. So a scenario counts as clean after this many repeats in a row that
 * leave nothing behind.
 */
export const PERIOD = 3
/**
 * Listeners, timers and the like count as growing once this many repeats have each left one behind. A pool that keeps
 * only the last few stays below this number.
 */
export const REPEATS_TO_PROVE = 5
/**
 * Anything that could be in a cache counts as growing only after more than this many repeats have each left some
 * behind. Caches of pages are seldom larger.
 */
export const LARGEST_CACHE = 50
/**
 * Like `LARGEST_CACHE`, but for the runs of a poll. Those are cheap to repeat, and a live chart often keeps a few
 * hundred points.
 */
export const LARGEST_HISTORY = 300
/** No reasonable cache holds more bytes than this, and further repeats could crash the tab. */
export const LARGEST_CACHE_BYTES = 256e6
/**
 * The fewest bytes a repeat must leave behind to count, for data that the app's own functions allocate. A smaller
 * amount is sampled too seldom.
 */
export const LEAST_OWN_BYTES = 700
/**
 * Like `LEAST_OWN_BYTES`, but including data that libraries allocate when the app calls them. V8 uses a few kB per
 * repeat to compile their functions.
 */
export const LEAST_BYTES = 4_000
/** Like `LEAST_OWN_BYTES`, but for array buffers, which Chrome counts together with the text of scripts. */
export const LEAST_BUFFER_BYTES = 50_000

// Waiting

/** How long a timeout or a request may hold a finished screen. Most toasts and debounces have ended by then. */
export const GRACE = 5_000
/** Like `GRACE`, but in Node. It is well below the 5 s that Vitest and Jest give a test. */
export const GRACE_IN_NODE = 1_000
/** The wait before a heap snapshot. Most objects that are released without help are gone by then. */
export const BEFORE_SNAPSHOT = 500
/** A spinner that shows for longer than this is treated as permanent. */
export const LONGEST_SPINNER = 10_000
/** An animation that takes longer than this is not the opening or closing of a dialog or a menu. */
export const LONGEST_MOTION = 600
/** A timeout shorter than this is not a poll, and fires on its own before growth is judged. */
export const SHORTEST_POLL = 100
/** A timer longer than this is treated as an expiry, such as a session's, and is not fired early as a poll. */
export const LONGEST_POLL = 120_000
/** A loop of timeouts or animation frames has ended if it does not schedule its next run within this time. */
export const LOOP_PATIENCE = 1_000
/** A timer that has rescheduled itself this many times is a loop. A timer that does so only once is a retry. */
export const LEAST_LOOP_TURNS = 2

// Bounds on the work

/**
 * The bytes per heap sample: few enough to detect `LEAST_OWN_BYTES`. Each sample takes a call stack, which slows the
 * page.
 */
export const SAMPLING_INTERVAL = 512
/** The frames kept of a call stack. A chart or an editor may open things this many calls below the app's line. */
export const STACK_DEPTH = 60
/** The most collections that are hooked at once. If more grow together they share one bug, and each hook has a cost. */
export const MAX_HOOKED = 2_000
/** A call stack is taken for this many additions to one collection in one repeat. The rest are only counted. */
export const NOTED_PER_REPEAT = 20
/** How many outermost objects of a parsed response are tracked, to tell whether the app has kept any part of it. */
export const PARTS_OF_ANSWER = 16
/** The most searches of one heap. Each takes as long as the first, and finds one more holder of each survivor. */
export const MAX_SEARCHES = 32
/** The most controls that are pressed on one screen. Each press takes up to a second. */
export const MAX_CONTROLS = 20
/** The most window heights that a screen is scrolled by, because an infinite list has no end. */
export const MAX_SCROLLS = 12
/** A recording with more steps than this is not repeated, because proving a leak may take fifty repeats. */
export const MAX_REPEATED_STEPS = 300
/**
 * The most elements added to a screen that are tracked. Further elements are still judged if they are on the screen
 * when it is left.
 */
export const MAX_PARTS = 1_000
/** A replay collects garbage after this many steps, so that the watcher's list of finished nodes never overflows. */
export const STEPS_PER_COLLECTION = 1_000
/** The most `back` commands used to leave a screen. A screen may open others as it starts, and each needs a `back`. */
export const MAX_BACKS = 10

// The baseline

/**
 * Sampled byte counts are accurate within this factor, so the data of an accepted leak may exceed its baseline by this
 * factor.
 */
export const SAMPLING_ERROR = 2
