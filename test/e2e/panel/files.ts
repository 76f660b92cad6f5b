import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'

/** Lets the panel download to `folder`, and pick files from it. */
export async function filesOf(browser, folder: string) {
  const session = await browser.target().createCDPSession()
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: folder })
  return {
    async downloaded(name: string) {
      await expect.poll(() => readdirSync(folder)).toContain(name)
      return readFileSync(join(folder, name), 'utf8')
    },
    /** Picks a file in the chooser that `open` brings up. With `text`, it writes the file first. */
    async choose({ frame: { client } }, open: () => Promise<unknown>, name: string, text?: string) {
      if (text !== undefined) writeFileSync(join(folder, name), text)
      await client.send('Page.setInterceptFileChooserDialog', { enabled: true })
      const opened = new Promise<{ backendNodeId: number }>((resolve) => client.once('Page.fileChooserOpened', resolve))
      await open()
      const { backendNodeId } = await opened
      await client.send('DOM.setFileInputFiles', { files: [join(folder, name)], backendNodeId })
    },
  }
}
