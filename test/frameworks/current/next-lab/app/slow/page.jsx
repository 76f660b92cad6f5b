export const dynamic = 'force-dynamic'

export default async function Slow() {
  await new Promise((resolve) => setTimeout(resolve, 60_000))
  return null
}
