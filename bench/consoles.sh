#!/bin/bash
# Runs "rulebell bench ouch" with consoles open on its server, in a headless Chromium on the same machine.
# Usage: bench/consoles.sh RULEBELL [COUNT]. Compare a count of 5 with a count of 0.
set -euo pipefail
rulebell=$1 count=${2:-5}
views=("security?symbol=ABC" "" "orders" "operator" "security?symbol=ABC")
scratch=$(mktemp -d)

chromium --headless --no-sandbox --disable-gpu --disable-background-networking --disable-component-update --window-size=1366,768 \
  --user-data-dir="$scratch/browser" --remote-debugging-port=0 about:blank >/dev/null 2>&1 &
browser=$!
trap 'kill $browser; wait; rm -rf "$scratch"' EXIT

# Prints the file that a pattern names, once it is there.
await() { for _ in {1..300}; do compgen -G "$1" && return; sleep 0.1; done; return 1; }

devtools=http://127.0.0.1:$(head -1 "$(await "$scratch/browser/DevToolsActivePort")")
sleep 3
"$rulebell" bench ouch --out "$scratch" &
bench=$!
port=$(grep -Po '"http": *\K\d+' "$(await "$scratch/rulebell-*/endpoints.json")")
for ((tab = 0; tab < count; tab++)); do
  curl -sf -X PUT "$devtools/json/new?http://127.0.0.1:$port/${views[tab % ${#views[@]}]}" >/dev/null
done

# A page gets its view's title only once it is live.
sleep 8
echo "consoles: $(curl -sf "$devtools/json/list" | grep -c '"title": .* Rulebell' || true)"
wait $bench
