export const Screen = ({ title, children = null }) => <main data-title={title}>{children}</main>
