export default {
  productionBrowserSourceMaps: true,
  redirects: () => [{ source: '/old', destination: '/orders', permanent: true }],
}
