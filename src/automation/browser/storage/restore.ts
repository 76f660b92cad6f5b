import type { Page } from 'puppeteer-core'
import { createDatabases } from '../../../agent/storage/databases.ts'
import { decodeValue } from '../../../agent/storage/values.ts'
import { messageOf } from '../../../core/commands/rejection.ts'
import type { OriginState, StorageState } from './state.ts'

/** Runs in the page. */
async function fillOrigin(
  state: OriginState,
  create: typeof createDatabases,
  decode: typeof decodeValue,
): Promise<void> {
  for (const { name, value } of state.localStorage) localStorage.setItem(name, value)
  await create(state.indexedDB ?? [], decode)
  for (const { path, type, base64 = '' } of state.opfs ?? []) {
    const names = path.split('/')
    const fileName = type === 'file' ? names.pop() : undefined
    let folder = await navigator.storage.getDirectory()
    for (const name of names) folder = await folder.getDirectoryHandle(name, { create: true })
    if (fileName === undefined) continue
    const file = await (await folder.getFileHandle(fileName, { create: true })).createWritable()
    await file.write(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)))
    await file.close()
  }
}

async function restoreOrigins(page: Page, origins: readonly OriginState[]): Promise<void> {
  // Only a page of an origin can write to that origin's storage, so an empty page is faked for each origin.
  const blank = await page.browserContext().newPage()
  await blank.setRequestInterception(true)
  blank.on('request', (request) => void request.respond({ contentType: 'text/html', body: '' }).catch(() => {}))
  for (const state of origins) {
    await blank.goto(state.origin)
    const json = JSON.stringify(JSON.stringify(state))
    await blank
      .evaluate(
        `(${fillOrigin.toString()})(JSON.parse(${json}), ${createDatabases.toString()}, ${decodeValue.toString()})`,
      )
      .catch((error: unknown) => {
        throw new Error(`Cannot restore the storage of ${state.origin}: ${messageOf(error).split('\n')[0]}`, {
          cause: error,
        })
      })
  }
  await blank.close()
}

/** Gives the page a virtual authenticator that holds the passkeys and approves every request. */
async function restorePasskeys(page: Page, credentials: NonNullable<StorageState['credentials']>): Promise<void> {
  const toBase64 = (text: string) => Buffer.from(text, 'base64url').toString('base64')
  const session = await page.createCDPSession()
  await session.send('WebAuthn.enable')
  const { authenticatorId } = await session.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  })
  for (const { id, rpId, userHandle, privateKey, signCount } of credentials) {
    const bytes = { credentialId: toBase64(id), userHandle: toBase64(userHandle), privateKey: toBase64(privateKey) }
    const credential = { ...bytes, rpId, signCount, isResidentCredential: true }
    await session.send('WebAuthn.addCredential', { authenticatorId, credential })
  }
}

/** Puts the state in the page's browser context. It makes no request. */
export async function restoreStorage(
  page: Page,
  { cookies = [], origins = [], credentials = [] }: StorageState,
): Promise<void> {
  await page.browserContext().setCookie(
    ...cookies.map(
      ({ partitionKey: sourceOrigin, _crHasCrossSiteAncestor: hasCrossSiteAncestor = true, ...cookie }) => ({
        ...cookie,
        ...(sourceOrigin && { partitionKey: { sourceOrigin, hasCrossSiteAncestor } }),
      }),
    ),
  )
  if (origins.length > 0) await restoreOrigins(page, origins)
  if (credentials.length > 0) await restorePasskeys(page, credentials)
}
