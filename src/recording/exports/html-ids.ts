/** The ids of the elements that hold the data of an exported page. */
export const RECORDING_ELEMENT = 'navscope-recording'
export const DIVERGENCE_ELEMENT = 'navscope-divergence'
