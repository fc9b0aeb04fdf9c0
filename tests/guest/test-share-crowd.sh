#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Two pyserial programs, a TCP client, signage-mqtt and signagectl on one attached chain.
# The first three make $SHARE_REQUESTS between them, and the others work for as long.

. tests/mqtt/mqtt.sh

each=$(((SHARE_REQUESTS + 2) / 3))

# work NAME ID
work() {
	"$B/tests/share/python/bin/python3" tests/share/worker.py "$1" "$2" $each >"$TMP/worker$2"
	: >"$TMP/done$2"
}

is_over() {
	[ -e "$TMP/done2" ] && [ -e "$TMP/done3" ] && [ -e "$TMP/done4" ]
}

# rounds FUNCTION: prints "right" or "wrong" for each.
rounds() {
	round=0
	until [ $round -gt 0 ] && is_over; do
		round=$((round + 1))
		if "$1" $((round % 100)); then echo right; else echo wrong; fi
		# Starting programs without pause would take most of an emulated CPU.
		sleep 0.2
	done
}

by_signagectl() {
	signagectl -r "$TMP/rig.ini" -t common set brightness "$1" &&
		[ "$(signagectl -r "$TMP/rig.ini" -t common get brightness)" = "$1" ]
}

by_mqtt() {
	send bridged/volume "$1"
	[ "$verdict" = ok ] && await bridged/volume "$1"
}

start_broker
listen
# The delay gives a request that comes too early the time to show as an overlap.
spawn signage-sim -m iiyama-lh54 -i 1-5 --delay 2 --log "$TMP/wire" \
	--device "${SIGNAGE_TEST_UART#*:}" >"$TMP/sim"
sim=$pid
spawn signage-attach -m iiyama-lh54 "${SIGNAGE_TEST_UART%:*}" >"$TMP/node"
attachment=$pid
wait_until test -s "$TMP/sim" -a -s "$TMP/node" || bail_out "no chain"
node=$(cat "$TMP/node")
add_display common "$node" iiyama-lh54 1 "timeout = 20s" "share-pty = $TMP/a, $TMP/b" \
	"share-tcp = 0" "share-max-wait = 30s"
add_display bridged "$node" iiyama-lh54 5 "timeout = 20s"
spawn signage-share -r "$TMP/rig.ini" >"$TMP/offered" 2>"$TMP/share.log"
share=$pid
poll=500ms
start_bridge "discovery = no"
wait_until holds "$TMP/offered" ^tcp: || bail_out "not shared: $(cat "$TMP/share.log")"
await bridged/volume 50

spawn work "$TMP/a" 2
spawn work "$TMP/b" 3
spawn work "$(grep ^tcp: "$TMP/offered")" 4
spawn rounds by_signagectl >"$TMP/signagectl"
rounds by_mqtt >"$TMP/mqtt"
reap "$pid"

all="$each right, 0 wrong, 0 missing"
is "one pyserial program has every answer right" "$(cat "$TMP/worker2")" "$all"
is "so has the other" "$(cat "$TMP/worker3")" "$all"
is "and the TCP client" "$(cat "$TMP/worker4")" "$all"
is "and signagectl" "$(sort -u "$TMP/signagectl")" right
is "and the bridge" "$(sort -u "$TMP/mqtt")" right
is "whose polls of the common display saw only its true volume" \
	"$(sed -n "s|^[01] $ROOT/common/volume ||p" "$TMP/heard" | sort -u)" 50
is "no request overlaps another, or is broken" "$(lines "$TMP/wire" '^(overlap|bad)')" 0
ok "the displays have had them all" reaches "$TMP/wire" ^rx "$SHARE_REQUESTS"
diag "$(lines "$TMP/wire" ^rx) requests on the wire; rounds of signagectl:\
 $(wc -l <"$TMP/signagectl"), of MQTT: $(wc -l <"$TMP/mqtt")"

stop_bridge "the bridge stops cleanly"
stop "$share"
is "so does signage-share, with nothing to report" "$? $(cat "$TMP/share.log")" "0 "
for each in "$attachment" "$sim" "$listeners" "$broker"; do
	stop "$each"
done

done_testing
