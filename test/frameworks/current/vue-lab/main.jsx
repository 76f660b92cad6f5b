// oxlint-disable react/rules-of-hooks
import { createApp, h, onMounted, onUnmounted, ref } from 'vue'
import {
  createRouter,
  createWebHistory,
  onBeforeRouteLeave,
  RouterLink,
  RouterView,
  useRoute,
  useRouter,
} from 'vue-router'

// The screens of the React apps that show each cause and each finding, in Vue.

if (location.search.includes('faults')) sessionStorage.faults = ''
const isFaulty = () => 'faults' in sessionStorage

function useGo() {
  const router = useRouter()
  return (to, replace) => router[replace ? 'replace' : 'push'](to)
}

const PLACES = [
  'vault',
  'slow',
  'broken',
  'stale',
  'refused',
  'letter',
  'splash',
  'search',
  'checkout',
  'inbox',
  'sent',
  'tick',
]

const Item = {
  render() {
    return h('li', this.$slots.default())
  },
}

const Menu = {
  setup() {
    const go = useGo()
    async function saveAndLeave() {
      await new Promise((resolve) => setTimeout(resolve, 20))
      await go('/welcome')
    }
    function openTwice() {
      void go('/orders')
      if (isFaulty()) setTimeout(() => router.push({ path: '/orders', force: true }), 150)
    }
    return () =>
      h('ul', [
        h(Item, () => h(RouterLink, { to: '/orders' }, () => 'Orders')),
        ...PLACES.map((place) => h('button', { onClick: () => go(`/${place}`).catch(() => {}) }, place)),
        h('button', { onClick: saveAndLeave }, 'save'),
        h('button', { onClick: openTwice }, 'twice'),
        h('button', { onClick: () => go(isFaulty() ? '/oders/7' : '/orders') }, 'misspelt'),
        h('a', { href: '/welcome' }, 'plain'),
        h('a', { href: '/report.txt', download: '' }, 'download'),
        h('a', { href: '/trems' }, 'dead'),
      ])
  },
}

const page = (title, ...more) => h('main', { 'data-title': title }, [h('h1', title), h(Menu), ...more])
const plain = (title) => ({ render: () => page(title) })

const Login = {
  setup() {
    const go = useGo()
    onMounted(() => go('/welcome', true))
    return () => null
  },
}

const Splash = {
  setup() {
    const go = useGo()
    const timer = setTimeout(() => go('/welcome', !isFaulty()), 100)
    onUnmounted(() => clearTimeout(timer))
    return () => page('splash')
  },
}

const Search = {
  setup() {
    const go = useGo()
    return () => page('search', h('input', { onInput: ({ target }) => go(`/search?q=${target.value}`, !isFaulty()) }))
  },
}

const Checkout = {
  setup() {
    const go = useGo()
    const timer = setTimeout(() => go('/welcome', !isFaulty()), 900)
    onUnmounted(() => isFaulty() || clearTimeout(timer))
    return () => page('checkout')
  },
}

const Letter = {
  setup() {
    onBeforeRouteLeave((to) => to.path !== '/orders')
    return () => page('letter')
  },
}

const Sent = { render: () => page('sent', h('p', 'Nothing has been sent.')) }

const Mailbox = {
  setup(_, { slots }) {
    const isWide = ref(false)
    const toggle = () => (isWide.value = !isWide.value)
    return () =>
      h('div', [h('nav', h('button', { onClick: toggle }, isWide.value ? 'narrow' : 'wide')), slots.default()])
  },
}

const Frame = {
  setup() {
    const route = useRoute()
    return () => h(Mailbox, { key: isFaulty() && route.path === '/sent' ? route.path : 'all' }, () => h(RouterView))
  },
}

const waitForTest = () => new Promise(() => {})

function breakShelf() {
  throw new Error('The shelf fell down')
}

const router = createRouter({
  history: createWebHistory(),
  routes: [
    ...['orders', 'welcome', 'inbox', 'vault'].map((name) => ({ path: `/${name}`, component: plain(name) })),
    { path: '/', component: plain('home') },
    { path: '/old', redirect: '/orders' },
    { path: '/sent', component: Sent },
    { path: '/login', component: Login },
    { path: '/splash', component: Splash },
    { path: '/search', component: Search },
    { path: '/checkout', component: Checkout },
    { path: '/letter', component: Letter },
    { path: '/slow', component: plain('slow'), beforeEnter: () => waitForTest() },
    { path: '/broken', component: plain('broken'), beforeEnter: [() => breakShelf()] },
    { path: '/stale', component: () => import(/* @vite-ignore */ `${location.origin}/assets/gone.js`) },
    { path: '/refused', component: plain('refused'), beforeEnter: () => Promise.reject('Not today') },
    { path: '/tick', component: plain('tick'), beforeEnter: (_to, _from, next) => next('/tock') },
    { path: '/tock', component: plain('tock'), beforeEnter: () => !isFaulty() || '/tick' },
    { path: '/:rest(.*)*', component: plain('not found') },
  ],
})

function requireUser(to) {
  if (to.path !== '/vault' || sessionStorage.user) return true
  return { path: '/login' }
}

router.beforeEach((to) => void (document.title = to.path))
router.beforeEach(requireUser)
router.onError(() => {})

createApp(Frame).use(router).mount('#root')
