#!/bin/sh
# Leaves two lines on the display with nothing but OpenBSD's nc, and prints the reply.
set -eu

socket=${LCDMUX_ADDRESS:-${XDG_RUNTIME_DIR:-}/lcdmux/lcdmux.sock}
[ -n "${LCDMUX_ADDRESS:-}" ] || [ -S "$socket" ] || socket=/run/lcdmux/lcdmux.sock

echo '{"cmd":"screen","name":"hi","keep":true,"lines":["Hello","from the shell"]}' |
	nc -N -U "$socket"
