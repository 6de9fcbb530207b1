#!/usr/bin/env bash
# demo.sh [SOCKET]: a virtual LCD, shared by several clients. lcdmuxd and lcdmux must be on the PATH.
set -euo pipefail

here=$(dirname "$0")
home=$(mktemp -d)
export LCDMUX_ADDRESS=${1:-$home/socket}
unset LCDMUX_TOKEN

clean_up() {
	trap '' HUP INT TERM # a closing terminal sends more than one
	for job in $(jobs -p); do
		kill "$job" 2>/dev/null || true
	done
	wait
	rm -rf "$home"
}
trap clean_up EXIT

start_daemon() {
	printf '[display]\nstate = off\n[listen]\nunix = %s\nhttp = 127.0.0.1:%s\n' "$LCDMUX_ADDRESS" "$1" >"$home/conf"
	lcdmuxd --config "$home/conf" 2>"$home/log" &
	until grep -qsx 'lcdmuxd: ready' "$home/log"; do
		kill -0 $! 2>/dev/null || return 1
		sleep 0.05
	done
}

# The usual port may be taken, and by another demo the socket too.
for port in 13668 {13680..13689} none; do
	[[ $port != none ]] || { cat "$home/log" >&2 && exit 1; }
	start_daemon "$port" && break
	LCDMUX_ADDRESS=$home/socket
done

lcdmux send --keep "$here/demo.json" >/dev/null
cp "$here/demo.conf" "$home/pages.conf"
lcdmux pages "$home/pages.conf" 2>/dev/null &
lcdmux show "Also in a browser:" "127.0.0.1:$port"

echo "Live in a browser:  http://127.0.0.1:$port/"
echo "From another shell: $(command -v lcdmux) --connect $LCDMUX_ADDRESS alert Hello"
echo "Edit and save:      $home/pages.conf"
if [[ -t 1 ]]; then
	sleep 2 # to read that
	lcdmux watch
else
	lcdmux watch --frames 5
fi
