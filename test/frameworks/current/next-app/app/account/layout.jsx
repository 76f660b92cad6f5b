export default function Account({ children }) {
  return <section aria-label="Account">{children}</section>
}
