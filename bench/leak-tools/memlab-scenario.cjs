const { enter, leave } = require('./user.cjs')

const { CORPUS_URL, CORPUS_CASE } = process.env

module.exports = {
  url: () => CORPUS_URL,
  action: (page) => enter(page, CORPUS_CASE),
  back: (page) => leave(page, CORPUS_CASE),
}
