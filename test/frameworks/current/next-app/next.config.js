export default {
  basePath: process.env.APP_BASE,
  productionBrowserSourceMaps: true,
  cacheComponents: !!process.env.CACHE_COMPONENTS,
}
