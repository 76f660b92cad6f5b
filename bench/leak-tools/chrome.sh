#!/bin/sh
# Starts Chrome for memlab and fuite with the flags that Navscope gives it, so that none pays for a slower browser.
for argument; do
  shift
  case $argument in
    # memlab marks its processes with this word, which Chrome would open as a URL.
    browser-test) ;;
    --disable-features=*) set -- "$@" "$argument,WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess" ;;
    *) set -- "$@" "$argument" ;;
  esac
done
if [ "$(id -u)" = 0 ]; then set -- --no-sandbox "$@"; fi
exec "$CHROME_PATH" --disable-gpu --disable-quic --no-first-run --disable-background-networking \
  --disable-component-update --disable-sync "$@"
