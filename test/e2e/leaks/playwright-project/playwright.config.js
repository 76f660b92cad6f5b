export default {
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 30_000 },
  use: {
    baseURL: process.env.APP_URL,
    launchOptions: {
      executablePath: process.env.CHROME_PATH,
      args: ['--disable-gpu', '--disable-quic', '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup'],
    },
    leakCheck: { grace: 0 },
  },
}
