import { expect, test } from 'navscope/playwright'

// Run by playwright.test.ts, which reads each result. `test.fail` only spares a new browser after each failure.

async function visit(page, path, act) {
  if (page.url() === 'about:blank') await page.goto('/')
  await page.getByRole('link', { name: path, exact: true }).click()
  await expect(page.locator('[data-case]')).toBeAttached()
  await act?.()
  await page.goBack()
  await expect(page.getByRole('link', { name: path, exact: true })).toBeVisible()
}

test.fail('dialog', ({ page }) =>
  visit(page, '/dialog-own-state/Leaky', async () => {
    await page.locator('#open').click()
    await page.locator('#close').click()
  }),
)

test.fail('portal', ({ page }) => visit(page, '/chartjs-in-portal/Leaky'))

test.fail('two', ({ page }) => visit(page, '/two-in-one/Leaky'))

test.fail('two under a clock', async ({ page }) => {
  await page.clock.install()
  await visit(page, '/two-in-one/Leaky')
})

test.fail('two in the middle of a test', async ({ page, expectNoLeaks }) => {
  await visit(page, '/two-in-one/Leaky')
  await expectNoLeaks()
})

test('libraries', async ({ page }) => {
  for (const name of ['query', 'recharts', 'mui', 'radix', 'antd', 'react-select']) {
    await visit(page, `/clean-${name}/Clean`, async () => {
      await page.locator('#open').click()
      await page.keyboard.press('Escape')
    })
  }
})

test.describe(() => {
  test.use({ leakCheck: { grace: 0, revisit: 'all' } })
  test.fail('all', ({ page }) => visit(page, '/bare-listener/Leaky'))
})
