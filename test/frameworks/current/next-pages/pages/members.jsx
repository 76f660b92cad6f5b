export { Login as default } from '../screens.jsx'

export const getServerSideProps = () => ({ redirect: { destination: '/login', permanent: false } })
