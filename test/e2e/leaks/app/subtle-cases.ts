export { cases } from './subtle.tsx'
