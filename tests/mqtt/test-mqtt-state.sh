#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# What the bridge publishes unasked: state, availability, events and counters.

. tests/mqtt/mqtt.sh

GET_POWER='A6 01 00 00 00 03 01 19 BC'

start_broker
listen
start_sim wall -m iiyama-lh54 -i 1-2 --set 'model=a"b/#+{}' --standby-refuses
start_sim kiosk -m popai --set auto-notification=on
start_sim planar -m planar-ps --set remote-control=pass-through
start_sim blind -m planar-ps-noid
add_display left wall iiyama-lh54 1
add_display status wall iiyama-lh54 2
add_display kiosk kiosk popai 1
add_display planar planar planar-ps 1
add_display blind blind planar-ps-noid 1
start_bridge "discovery = no"

becomes "the player comes online" _status online
becomes "a display that answers is online" left/_status online
becomes "a display may be called status" status/power on
becomes "settings are read at the start" left/volume 50
becomes "a display's text stays in its payload" left/model 'a"b/#\+\{\}'
becomes "a display that cannot be read is online with its port" blind/_status online
for last in left/keypad-lock status/keypad-lock kiosk/serial-exclusive planar/firmware; do
	await $last '.+'
done
is "state is retained" "$(lines "$TMP/heard" "^1 $ROOT/left/power on")" 1
unlike "discovery can be turned off" "$(cat "$TMP/heard")" homeassistant
is "it runs in one thread" "$(awk '/^Threads/ { print $2 }' "/proc/$bridge/status")" 1

tell wall "set 1 input dvi"
becomes "a change of input is polled" left/input dvi
tell wall "set 1 volume 11"
await_requests wall "$GET_POWER" 3
is "a setting is not polled with the health" "$(latest left/volume)" 50
tell wall "set 1 power off"
await left/power off
await_requests wall "$GET_POWER" 2
is "a display that refuses in standby stays online" "$(latest left/_status)" online
tell wall "set 1 power on"
becomes "settings are read again after standby" left/volume 11

tell kiosk "set 1 brightness 77"
becomes "a notification updates the state" kiosk/brightness 77
tell planar "key 1 menu"
tell planar "key 1 menu"
ok "each remote key is passed on, not retained" \
	wait_until reaches "$TMP/heard" "^0 $ROOT/planar/remote-key menu" 2

run signagectl -d "$TMP/wall" -m iiyama-lh54 get power
like "the bridge lets another program have a bare tty" "$status $out" '^0 (on|off)$'

stop_bridge "SIGTERM ends the bridge cleanly"
becomes "the player is then offline" _status offline
is "and so are its displays" "$(latest left/_status)" offline

: >"$TMP/rig.ini"
add_display left wall iiyama-lh54 1
add_display right wall iiyama-lh54 2
listen
tell wall "set 2 power off"
start_bridge "discovery = no" "settings-interval = 300ms"
await left/_status online
tell wall "set 1 volume 12"
becomes "a setting is polled on its own interval" left/volume 12
await right/power off
catch_up

count=$(lines "$TMP/heard" signage/)
await_requests wall "$GET_POWER" 6
catch_up
is "nothing is published at rest" "$(lines "$TMP/heard" signage/)" "$count"

tell wall "corrupt 1"
becomes "a fault on the line shows in the counters" _link/left '.*"checksum_errors":1,.*'
is "the counters name their device" "$(latest _link/left | jq -r .device)" "$TMP/wall"

kill -KILL "$bridge"
becomes "a bridge that dies is offline by its will" _status offline

done_testing
