'use client'
export { Home as default } from '../screens.jsx'
