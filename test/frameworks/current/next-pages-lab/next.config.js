export default { productionBrowserSourceMaps: true }
