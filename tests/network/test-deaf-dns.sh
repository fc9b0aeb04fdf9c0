#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# A name server that never answers holds up only the displays that need it.

. tests/network/network.sh

start_deaf_dns
echo "hosts: files dns" >"$TMP/nsswitch.conf"
hosts "127.0.0.2 known" "127.0.0.1 broker"
start_broker
listen
start_sim wall -m iiyama-lh54
start_tcp_sim known 127.0.0.2

# More than a pool of threads would take at once
for n in $(seq 30); do
	add_display "lost$n" "tcp://lost$n.invalid" iiyama-lh54 1 "mac = 00:00:5E:00:53:01" \
		"wake-address = wake.invalid"
done
add_display serial wall iiyama-lh54 1
add_display known tcp://known iiyama-lh54 1
add_display asleep missing iiyama-lh54 1 "mac = 00:00:5E:00:53:02" "wake-address = broker:9"
address=broker:$port
start_bridge "discovery = no"

becomes "the player comes online" _status online || bail_out "the bridge is stuck"
becomes "with its serial display" serial/_status online
becomes "and one whose name needs no name server" known/_status online
pub -t "$ROOT/lost1/power/set" -m on
send serial/volume 8
is "a command does not wait for the name of a wake address" "$verdict" ok

spawn socat -d -d -u UDP4-RECV:9,bind=127.0.0.1 "CREATE:$TMP/wake" 2>"$TMP/socat.log"
wait_until holds "$TMP/socat.log" 'starting data transfer' || bail_out "no UDP listener"
send asleep/power on
wait_until test -s "$TMP/wake"
is "Wake-on-LAN goes to a name that is known" "$(od -An -tx1 -j6 -N6 "$TMP/wake")" \
	" 00 00 5e 00 53 02"

becomes "the displays with unanswered names go offline" lost30/_error '.*no name server answers.*'
unlike "the broker is not blamed" "$(cat "$TMP/bridge.log")" 'broker .* port'
stop_bridge "the bridge stops with look-ups under way"

spawn signagectl -r "$TMP/rig.ini" -t lost1,serial --timeout 30s set input vga 2>"$TMP/messages"
ok "signagectl serves the serial display meanwhile" \
	wait_until holds "$TMP/wall.log" '^rx A6 01 00 00 00 07 01 AC 05'
stop "$pid"

stop "$dns"
address=nowhere.invalid:$port
start_bridge "discovery = no"
ok "a broker whose name is not found is reported so" \
	wait_until holds "$TMP/bridge.log" 'cannot look up its name'
hosts "127.0.0.1 nowhere.invalid"
ok "and found once it is" wait_until holds "$TMP/bridge.log" 'connected to broker'
stop_bridge "the bridge stops cleanly"

done_testing
