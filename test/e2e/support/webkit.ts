export function launchWebKit() {}
