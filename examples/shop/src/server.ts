/** Asks the shop's server, which api.js is. Rejects with the server's own words for a refusal. */
export async function askServer<Answer>(method: string, path: string, body?: object): Promise<Answer> {
  const headers = { 'content-type': 'application/json' }
  const response = await fetch(`/api${path}`, { method, ...(body && { headers, body: JSON.stringify(body) }) })
  const answer = (await response.json()) as Answer & { error?: string }
  if (!response.ok) throw new Error(answer.error)
  return answer
}
