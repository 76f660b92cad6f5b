export default {
  basePath: process.env.APP_BASE,
  productionBrowserSourceMaps: true,
}
