/* Every number that decides a verdict on leaks, or bounds the work for one, with its reason. Times are in milliseconds. */

// When something grows

/** A leak may come on only one repeat of this many. So this many repeats in a row that leave nothing clear a scenario. */
export const PERIOD = 3
/** Listeners, timers and the like grow once this many repeats have each left one. A pool of the last few is smaller. */
export const REPEATS_TO_PROVE = 5
/** What a cache may hold grows only once more repeats than this have each left some. Caches of pages are seldom larger. */
export const LARGEST_CACHE = 50
/** The same for the turns of a poll. They cost little, and a live chart often keeps a few hundred points. */
export const LARGEST_HISTORY = 300
/** More than this is no reasonable cache, and further repeats could crash the tab. */
export const LARGEST_CACHE_BYTES = 256e6
/** A repeat must leave this much of what own functions allocate. A smaller amount is too seldom sampled. */
export const LEAST_OWN_BYTES = 700
/** The same for what libraries allocate when own code calls them. V8 takes a few kB a repeat to compile their functions. */
export const LEAST_BYTES = 4_000
/** The same for array buffers, which Chrome counts together with the text of scripts. */
export const LEAST_BUFFER_BYTES = 50_000

// Waiting

/** How long a timeout or a request may hold a finished screen. Most toasts and debounces have ended by then. */
export const GRACE = 5_000
/** The same in Node, well inside the 5 s that Vitest and Jest give a test. */
export const GRACE_IN_NODE = 1_000
/** Most of what goes by itself has gone by then, and the rest is worth a snapshot. */
export const BEFORE_SNAPSHOT = 500
/** A spinner that outlasts this is there to stay. */
export const LONGEST_SPINNER = 10_000
/** An animation that takes longer is not that of a dialog or a menu. */
export const LONGEST_MOTION = 600
/** A timeout that is shorter is no poll, and has fired by itself before growth is judged. */
export const SHORTEST_POLL = 100
/** A timer that is longer is an expiry, such as a session's, and is not fired early. */
export const LONGEST_POLL = 120_000
/** A loop of timers or frames has ended if it has not gone on within this time. */
export const LOOP_PATIENCE = 1_000
/** A timer that has asked for itself again this often is a loop. One that does so once is a retry. */
export const LEAST_LOOP_TURNS = 2

// Bounds on the work

/** One sample for so many bytes sees `LEAST_OWN_BYTES`. Each sample takes a call stack, which slows the page. */
export const SAMPLING_INTERVAL = 512
/** A chart or an editor opens things this many calls below the own line that made it. */
export const STACK_DEPTH = 60
/** More collections than this that grow at once are one fault's, and each costs a hook. */
export const MAX_HOOKED = 2_000
/** A call stack is taken for this many additions to one collection in one repeat. The rest are only counted. */
export const NOTED_PER_REPEAT = 20
/** So many of a parsed answer's outermost objects are followed, to tell whether the app has kept any of it. */
export const PARTS_OF_ANSWER = 16
/** Each search of a heap takes as long as the first, and finds one more holder of each survivor. */
export const MAX_SEARCHES = 32
/** Each screen has this many controls pressed, as each takes up to a second. */
export const MAX_CONTROLS = 20
/** A screen is scrolled by this many windows, as an endless list has no end. */
export const MAX_SCROLLS = 12
/** A recording of more steps than this is not repeated, as a proof may take fifty repeats. */
export const MAX_REPEATED_STEPS = 300
/** Past this many, what is added to a screen is not followed. It is still judged if it is there when the screen is left. */
export const MAX_PARTS = 1_000
/** A replay collects garbage this often, so that the watcher never has more finished nodes waiting than it can hold. */
export const STEPS_PER_COLLECTION = 1_000
/** A screen may open others as it starts, and each takes a `back` to leave. */
export const MAX_BACKS = 10

// The baseline

/** Sampled bytes are right within this factor, so an accepted leak may have that much more data beside it. */
export const SAMPLING_ERROR = 2
