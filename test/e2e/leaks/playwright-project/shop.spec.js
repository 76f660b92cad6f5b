import { mergeTests, test as base } from '@playwright/test'
import { expect, test as leakTest } from 'navscope/playwright'

// Run by playwright.test.ts, which reads each result. `test.fail` only spares a new browser after each failure.

const test = mergeTests(base.extend({ note: 'hello' }), leakTest)

async function visit(page, name) {
  await page.getByRole('link', { name, exact: true }).click()
  await expect(page.getByRole('heading', { name })).toBeVisible()
  await page.goBack()
  await expect(page.getByRole('heading', { name })).toHaveCount(0)
}

test.fail('leaks', async ({ page }) => {
  await page.goto('/')
  await visit(page, 'interval')
})

test('types, logs and keeps a handle', async ({ page, note }) => {
  await page.goto('/')
  await visit(page, 'loggedModel')
  await page.getByRole('link', { name: 'typedInModal' }).click()
  await page.getByRole('textbox').first().pressSequentially(note)
  await page.$('textarea')
  await page.keyboard.press('Escape')
  await expect(page.getByRole('textbox')).toHaveCount(0)
})

test.fail('checks before a reload', async ({ page, expectNoLeaks }) => {
  await page.goto('/')
  await visit(page, 'cache')
  await expectNoLeaks()
  await page.reload()
})

test.fail('fails for its own reason', async ({ page }) => {
  await page.goto('/')
  await visit(page, 'interval')
  expect(1).toBe(2)
})

test.fail('has no inspect()', async ({ page }) => {
  await page.goto('/?bare')
})

test('opens no app', async ({ page }) => {
  await page.setContent('<p>Hello</p>')
})

test.describe(() => {
  test.use({ leakCheck: { grace: 2_000 } })
  test('pauses the clock', async ({ page }) => {
    await page.clock.install({ time: 0 })
    await page.goto('/')
    await page.getByRole('link', { name: 'shortTimeout' }).click()
    await page.goBack()
    await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 60_000)
  })
})

test.describe(() => {
  test.use({ leakCheck: { grace: 0, baseline: 'known.json' } })
  test('leaks what the baseline accepts', async ({ page }) => {
    await page.goto('/')
    await visit(page, 'cache')
  })
})

test.describe(() => {
  test.use({ leakCheck: false })
  test('opts out', async ({ page }) => {
    await page.goto('/?bare')
  })
})

test.describe(() => {
  test.use({ baseURL: process.env.UNCHANGED_URL })
  test.fail('leaks in an unchanged app', async ({ page }) => {
    await page.goto('/?UseRoutes')
    await page.getByRole('link', { name: 'Clock' }).click()
    await expect(page.getByText('0')).toBeVisible()
    await page.goBack()
    await expect(page.getByText('Home')).toBeVisible()
  })
})

for (const [route, title, declare] of [
  ['dialog', 'repeats a dialog that leaks', test.fail],
  ['dialogTwin', 'repeats a dialog that cleans up', test],
])
  test.describe(() => {
    test.use({ leakCheck: false })
    declare(title, async ({ page, expectNoLeaks }) => {
      await page.goto('/?cases=subtle')
      await page.getByRole('link', { name: route, exact: true }).click()
      await expectNoLeaks(async () => {
        await page.getByRole('button', { name: 'Open' }).click()
        await page.getByRole('button', { name: 'Close' }).click()
      })
    })
  })
