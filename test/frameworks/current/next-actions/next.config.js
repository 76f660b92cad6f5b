export default { env: { IS_FIXED: process.env.IS_FIXED ?? '' } }
