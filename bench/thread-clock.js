/** Reads the processor time of the page's main thread, in microseconds, until `stop`. */
export async function threadClock(page) {
  const session = await page.createCDPSession()
  await session.send('Performance.enable', { timeDomain: 'threadTicks' })
  return {
    async now() {
      const { metrics } = await session.send('Performance.getMetrics')
      return 1e6 * metrics.find(({ name }) => name === 'ThreadTime').value
    },
    stop: () => session.detach(),
  }
}
