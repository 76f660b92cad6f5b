/** From a panel that has just opened, to every frame of its tab. */
export const FIND_AGENTS = 'navscope:find-agents'

/** From a frame that has an agent, to every panel. The sender's ids tell the right panel which frame to connect to. */
export const CALL_PANELS = 'navscope:call-panels'

/** The name of the tab's slot in which a page that a panel is attached to leaves the time, for the next page of its tab. */
export const WAS_INSPECTED = 'inspected'
