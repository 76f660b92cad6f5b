/** Matched against a key in lower case with all but its letters and digits removed. */
const SECRET =
  /password|passwd|passphrase|passcode|secret|token|apikey|privatekey|authorization|credential|cookie|sessionid|cardnumber|^(pwd|pin|otp|cvv|cvc|ssn|jwt|auth)$/

export const foldKey = (key: string) => key.toLowerCase().replace(/[^a-z\d]/g, '')

/** The `redact` option: whole names in any case, or patterns. */
export type KeyRules = readonly (string | RegExp)[]

export function isSecretKey(key: string, rules: KeyRules = []): boolean {
  const matches = (rule: string | RegExp) =>
    typeof rule === 'string' ? rule.toLowerCase() === key.toLowerCase() : key.search(rule) >= 0
  return SECRET.test(foldKey(key)) || rules.some(matches)
}
