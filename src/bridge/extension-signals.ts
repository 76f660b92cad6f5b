/** A panel that has just opened sends this message to every frame of its tab. */
export const FIND_AGENTS = 'navscope:find-agents'

/**
 * A frame that has an agent sends this message to every panel. The sender's ids tell the right panel which frame to
 * connect to.
 */
export const CALL_PANELS = 'navscope:call-panels'

/**
 * The name of a slot in the tab's storage. When a page with an attached panel unloads, it writes the time there for the
 * tab's next page to read.
 */
export const WAS_INSPECTED = 'inspected'
