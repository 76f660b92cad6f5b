'use client'
export { Splash as default } from '../../screens.jsx'
