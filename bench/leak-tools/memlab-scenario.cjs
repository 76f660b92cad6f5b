const { enter, leave } = require('./visit.cjs')

const { CORPUS_URL, CORPUS_CASE, WARM_UP } = process.env

module.exports = {
  url: () => CORPUS_URL,
  async setup(page) {
    for (let visit = 0; visit < WARM_UP; visit++) await enter(page, CORPUS_CASE).then(() => leave(page))
  },
  action: (page) => enter(page, CORPUS_CASE),
  back: leave,
}
