#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Host names that are unknown, or move to another address.

. tests/network/network.sh

POWER_OFF='^rx A6 01 00 00 00 04 01 18 01 BB'

# hold_lock ADDRESS: as the first release takes it, for display 1. Sets $holder.
hold_lock() {
	: >"$TMP/lock.log"
	spawn socat -d -d "ABSTRACT-LISTEN:signage/$1/5000/1" /dev/null 2>>"$TMP/lock.log"
	holder=$pid
	wait_until holds "$TMP/lock.log" listening || bail_out "cannot take the lock"
}

# packed_writes NAME: how many Sets of the volume a simulator has had.
packed_writes() {
	lines "$TMP/$1.log" '^rx A6 01 00 00 00 05 01 44'
}

start_tcp_sim a 127.0.0.2
start_tcp_sim b 127.0.0.3
hosts "127.0.0.2 left" "127.0.0.3 right" "127.0.0.1 broker"

run signagectl -d tcp://left -m iiyama-lh54 --timeout 30s set volume 7
is "a packed write reaches a display by its name" "$status$err $(packed_writes a)" "0 1"
for words in "get power" "set volume 7" "set power on --sync" "set power on --wait=600s" \
	"set volume 7 --wait=600s" "raw A6 01 00 00 00 03 01 19 BC"; do
	# shellcheck disable=SC2086 # several words
	run signagectl -d tcp://nowhere -m iiyama-lh54 $words
	like "an unknown host is a device failure: $words" "$status $err" '^5 .*no such host'
done
like "which a blocking open still finds" "$err" 'cannot open'

start_broker
listen
add_display left tcp://left iiyama-lh54 1
add_display right tcp://right iiyama-lh54 1
address=broker:$port
start_bridge "discovery = no"
becomes "the broker and a display are found by name" left/power on
await right/power on

hosts "127.0.0.3 left" "127.0.0.2 right" "127.0.0.1 broker"
tell a close
tell b close
send left/power off
is "after two names swap, a command follows its name" \
	"$verdict $(lines "$TMP/a.log" "$POWER_OFF") $(lines "$TMP/b.log" "$POWER_OFF")" "ok 0 1"
send left/power on

hold_lock 127.0.0.3
pub -t "$ROOT/left/volume/set" -m 9
send right/volume 8
is "the lock is that of the new address" "$verdict $(packed_writes a) $(packed_writes b)" "ok 2 0"
stop "$holder"
becomes "and the write goes there once it is free" left/volume 9

tell a "set 1 input vga"
await right/input vga
hosts "127.0.0.2 left" "127.0.0.3 right" "127.0.0.1 broker"
becomes "a connection to an address that the name has left is given up" left/input vga
stop_bridge "the bridge stops cleanly"

done_testing
