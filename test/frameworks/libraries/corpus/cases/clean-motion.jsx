import { motion } from 'motion/react'

export const Clean = () => (
  <main>
    <motion.p layout initial={{ opacity: 0 }} animate={{ opacity: 1 }}>
      Welcome
    </motion.p>
    <motion.p drag animate={{ x: 20 }} transition={{ repeat: Infinity }}>
      Loading
    </motion.p>
  </main>
)
