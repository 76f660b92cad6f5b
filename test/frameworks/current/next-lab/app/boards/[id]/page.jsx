export default async function Board({ params }) {
  return <main data-title={`board ${(await params).id}`}>A board</main>
}
