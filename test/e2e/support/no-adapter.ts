export const inspectRouter = () => () => {}
