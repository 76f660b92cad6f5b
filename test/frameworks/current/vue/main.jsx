// oxlint-disable react/rules-of-hooks
import { createApp, h, onMounted, onUnmounted, ref } from 'vue'
import { createRouter, createWebHistory, RouterLink, RouterView, useRouter } from 'vue-router'

// The screens of the React apps, in Vue.

const leaks = location.search.includes('leak')
const trace = (window.trace = { opened: [] })

const Page = {
  props: ['title'],
  setup(props, { slots }) {
    const router = useRouter()
    const paths = ['products/1', 'products/2', 'ticker', 'members', 'splash']
    return () =>
      h('main', { 'data-title': props.title }, [
        h('h1', props.title),
        ...paths.map((path) => h('button', { onClick: () => router.push(`/${path}`) }, path)),
        h('button', { onClick: () => router.back() }, 'back'),
        slots.default?.(),
      ])
  },
}
const plain = (title) => ({ render: () => h(Page, { title }) })

const Product = {
  name: 'Product',
  props: ['id'],
  setup(props) {
    const input = ref()
    onMounted(() => input.value.focus())
    return () => h(Page, { title: `product ${props.id}` }, () => h('input', { ref: input, 'aria-label': 'Amount' }))
  },
}

const Ticker = {
  name: 'Ticker',
  setup: function Ticker() {
    const price = ref(0)
    const onResize = () => (price.value = Math.random())
    onMounted(() => addEventListener('resize', onResize))
    onUnmounted(() => leaks || removeEventListener('resize', onResize))
    return () => h(Page, { title: 'ticker' }, () => price.value)
  },
}

const Splash = {
  setup() {
    const router = useRouter()
    const timer = setTimeout(() => (trace.opened.push('from splash'), router.push('/products/9')), 50)
    onUnmounted(() => clearTimeout(timer))
    return () => h(Page, { title: 'splash' })
  },
}

const router = createRouter({
  history: createWebHistory(import.meta.env.BASE_URL),
  routes: [
    { path: '/', component: plain('home') },
    { path: '/products/:id', component: Product, props: true },
    { path: '/ticker', component: Ticker },
    { path: '/members', redirect: '/login' },
    { path: '/login', component: plain('login') },
    { path: '/splash', component: Splash },
    { path: '/reset/:token', component: plain('reset') },
  ],
})

createApp({ render: () => [h(RouterLink, { to: '/products/3' }, () => 'A product'), h(RouterView)] })
  .use(router)
  .mount('#root')
