export { Product as default } from '../../screens.jsx'

export const getServerSideProps = ({ params }) => ({ props: params })
