#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# More TCP displays than the hard limit on open files has room for.

. tests/network/network.sh

COUNT=600

# rig HOST
rig() {
	: >"$TMP/rig.ini"
	for n in $(seq 0 $((COUNT - 1))); do
		add_display "d$n" "tcp://$1:$((6000 + n))" iiyama-lh54 1
	done
}

# reaches_all NAME CODE WORD...: the command succeeds, and each display gets the code once.
reaches_all() {
	name=$1 code=$2
	shift 2
	: >"$TMP/requests"
	run prlimit --nofile=1024 signagectl -r "$TMP/rig.ini" -t all --timeout 30s "$@"
	is "$name" "$status $(lines "$TMP/requests" "^$code") $(grep "^$code" "$TMP/requests" |
		sort -u | wc -l)" "0 $COUNT $COUNT" || diag "$(echo "$err" | head -n 3)"
}

spawn python3 tests/network/many-displays.py $COUNT >>"$TMP/requests"
wait_until holds "$TMP/requests" ready || bail_out "no displays"

hosts "127.0.0.1 wall"
rig wall
reaches_all "a packed write reaches every display by name" 44 set volume 50
rig 127.0.0.1
reaches_all "and by address" 44 set volume 50
reaches_all "so does a read" 19 get power
is "with nothing to say about it" "$err" ""
reaches_all "and --sync" 44 set volume 50 --sync
like "which says that it is not one instant" "$err" 'open files.*in groups'

spawn prlimit --nofile=1024 signagectl -r "$TMP/rig.ini" -t all --timeout 30s watch power \
	--interval 100 >"$TMP/seen" 2>"$TMP/messages"
ok "watch polls every display" wait_until reaches "$TMP/seen" ' power on$' $COUNT
ok "again and again" wait_until reaches "$TMP/requests" '^19 6599' 3
ok "ends cleanly" stop "$pid"
is "and names the limit, once" "$(lines "$TMP/messages" 'open files.*notifications')" 1

start_broker
listen
spawn prlimit --nofile=1024 signage-mqtt -r "$TMP/rig.ini" --name p1 --no-discovery \
	--broker "127.0.0.1:$port" 2>"$TMP/bridge.log"
bridge=$pid
ok "the bridge brings every display online" wait_until reaches "$TMP/heard" '/power on$' $COUNT
send all/volume 50
is "and commands them all" "$verdict" ok
stop_bridge "it stops cleanly"

done_testing
