#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Displays that sleep, or ignore some of what they are asked.

. tests/mqtt/mqtt.sh

start_broker
listen
start_sim deaf -m iiyama-lh54 --standby-silent
start_sim shy -m iiyama-lh54 --ignore 4-6
add_display deaf deaf iiyama-lh54 1
add_display shy shy iiyama-lh54 1

# The magic packet goes to a listener on loopback.
spawn socat -d -d -u "UDP4-RECV:$other_port,bind=127.0.0.1" "CREATE:$TMP/wake" 2>"$TMP/socat.log"
wait_until holds "$TMP/socat.log" 'starting data transfer' || bail_out "no UDP listener"
start_sim lan -m iiyama-lh54 --set power=off --standby-silent
add_display lan lan iiyama-lh54 1 "mac = 00:00:5E:00:53:01" "wake-address = 127.0.0.1:$other_port"
poll=3600s
start_bridge "discovery = no"

await _status online
await deaf/keypad-lock '.+'
send deaf/power off
is "an acknowledged value stands if the read-back meets silence" "$verdict $(latest deaf/power)" \
	"ok off"
send deaf/power on
is "a display that hears only power is switched on" "$verdict $(latest deaf/power)" "ok on"

becomes "a setting that gets no reply does not hide those behind it" shy/brightness 50
is "nor is it published, or the display offline" "$(latest shy/picture-format)$(latest shy/_status)" \
	online

await lan/_status offline
send lan/power on
is "an offline display with a MAC is switched on" "$verdict $(latest lan/power)" "ok on"
wait_until test -s "$TMP/wake"
is "after Wake-on-LAN" "$(od -An -tx1 -N12 "$TMP/wake")" " ff ff ff ff ff ff 00 00 5e 00 53 01"

tell deaf "ignore all"
pub -q 1 -t $ROOT/deaf/power/set -m off
wait_until holds "$TMP/deaf.log" 'fault ignore'
stop_bridge "the bridge stops with a command running"
becomes "which still has a result" deaf/power/result '.*"status":"(failed|no-reply)".*'

# The first poll of this chain is 200 timeouts long.
await _status offline
: >"$TMP/rig.ini"
start_sim chain -m iiyama-lh54
for id in $(seq 200); do
	add_display "d$id" chain iiyama-lh54 "$id"
done
start_bridge "discovery = no"
await _status online
wait_until holds "$TMP/chain.log" '^rx A6 02 '
send d1/input vga
is "a command goes ahead of the polls that are waiting" \
	"$verdict $(lines "$TMP/chain.log" '^rx A6 C8 ')" "ok 0"
stop_bridge "the bridge stops with polls waiting"

done_testing
