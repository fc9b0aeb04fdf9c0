#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# More commands than the displays can take. Memory is that of the plain build.

. tests/mqtt/mqtt.sh

peak_kib() {
	awk '/^VmHWM/ { print $2 }' "/proc/$bridge/status"
}

# The broker may drop some of a flood, so this tries until a command gets through.
settles() {
	WAIT_LIMIT=2 send right/volume "$1" >/dev/null
	[ "$verdict" = ok ]
}

# flood QOS COUNT
flood() {
	seq -f "{\"value\": 1, \"id\": \"$1-%.0f\"}" "$2" | pub -l -q "$1" -t $ROOT/left/volume/set
}

start_broker
listen
start_sim slow -m iiyama-lh54 --pace
start_sim other -m iiyama-lh54
add_display left slow iiyama-lh54 1
add_display right other iiyama-lh54 1
start_bridge "discovery = no"
await _status online
await left/_status online
flood 2 500
ok "a command beyond the queue is busy" wait_until holds "$TMP/heard" 'result .*"status":"busy"'
ok "another display obeys meanwhile" wait_until settles 2
stop_bridge "the bridge stops cleanly with a full queue"
await _status offline
is "every command had one result" "$(lines "$TMP/heard" 'left/volume/result')" 500

PATH=${PLAIN_B:-$B}/bin:$PATH
start_bridge "discovery = no"
await _status online
await right/_status online
calm=$(peak_kib)
head -c 16000000 /dev/zero | pub -s -t $ROOT/left/volume/set
flood 0 20000
ok "the bridge obeys after 20,000 commands and one of 16 MB" wait_until settles 3
diag "peak memory grew by $(($(peak_kib) - calm)) KiB"
ok "they took less than 3 MiB" test $(($(peak_kib) - calm)) -lt 3072

done_testing
