// What the author of the corpus could tell memlab: no screen's model or coordinator should outlive the screen.
exports.leakFilter = (node) => node.type === 'object' && ['ScreenModel', 'LiveCoordinator'].includes(node.name)
