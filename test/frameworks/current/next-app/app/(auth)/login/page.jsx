'use client'
export { Login as default } from '../../../screens.jsx'
