import { startBackend } from '../leaks/backend.ts'

const TOTALS = {
  broken: 'prices[0] ?? 0',
  fixed: 'prices.reduce((sum, price) => sum + price, 0)',
  other: 'prices.length',
}

/** A shop with no router whose `broken` build adds up wrongly, and shows a warning that it should not. It throws no error. */
const pageOf = (build) => `<!doctype html><title>Basket</title>
  <style>body { margin: 60px 30px; font: 16px sans-serif } td { padding: 4px 12px } [role=alert] { color: darkred }</style>
  ${build === 'fixed' ? '<table><tr><td>Opening hours</td><td>9 to 5</td></tr></table>' : ''}
  <h1>Basket</h1><label>Password <input type="password"></label> <label>Name <input id="who"></label>
  <p><button id="tea">Add tea</button> <button id="cake">Add cake</button> <button id="help">Help</button></p>
  <p id="hint" hidden>Add something.</p>
  <table><tr><td>For</td><td></td></tr><tr><td>Total</td><td>$0</td></tr></table>
  <script>
    const [prices, cells] = [[], [...document.querySelectorAll('td')].slice(-4)]
    window.heard = []
    for (const type of ['click', 'keydown', 'pointerdown']) addEventListener(type, () => heard.push(type), true)
    async function add({ target }) {
      prices.push(await (await fetch('/price/' + target.id)).json())
      cells[3].textContent = '$' + (${TOTALS[build]})
      if (${build !== 'fixed'} && prices.length === 2) document.body.insertAdjacentHTML('beforeend', '<p role="alert">Out of stock</p>')
    }
    tea.onclick = cake.onclick = add
    help.onclick = () => (hint.hidden = !hint.hidden)
    who.oninput = () => (cells[1].innerHTML = who.value.replace(/\\w+/g, '<b>$&</b>'))
  </script>`

export async function serveBasket(build) {
  const server = await startBackend(({ url }, response) => {
    const price = { '/price/tea': '12', '/price/cake': '18' }[url]
    response.writeHead(200, { 'content-type': price ? 'application/json' : 'text/html' }).end(price ?? pageOf(build))
  })
  return { ...server, url: `http://${server.host}/` }
}

/** Adds two things, among other steps. The total is then wrong. */
export async function fillBasket(page) {
  await page.click('#help')
  await page.click('#tea')
  await page.waitForSelector('td::-p-text($12)')
  await page.click('#help')
  await page.click('#cake')
  await page.waitForSelector('[role=alert]')
}

export async function pressShortcut({ keyboard }) {
  for (const key of ['Alt', 'Shift']) await keyboard.down(key)
  await keyboard.press('KeyW')
  for (const key of ['Alt', 'Shift']) await keyboard.up(key)
}
