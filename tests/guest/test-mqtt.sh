#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The bridge through the module, on the USB adapter, beside another program.

. tests/mqtt/mqtt.sh

tty=${SIGNAGE_TEST_USB%:*}

attach() {
	: >"$TMP/node"
	spawn signage-attach -m iiyama-lh54 "$1" >>"$TMP/node" 2>/dev/null
	attachment=$pid
	wait_until test -s "$TMP/node" || bail_out "cannot attach $1"
	ln -sf "$1" "$TMP/adapter"
}

ctl() {
	run signagectl -r "$TMP/rig.ini" -t "$@"
}

ip link set lo up
start_broker
listen
spawn signage-sim -m iiyama-lh54 -i 1-2 --device "${SIGNAGE_TEST_USB#*:}" >"$TMP/sim"
sim=$pid
wait_until test -s "$TMP/sim" || bail_out "no simulator"
attach "$tty"
add_display left adapter iiyama-lh54 1 "groups = wall"
add_display right adapter iiyama-lh54 2 "groups = wall"
poll=500ms
start_bridge "discovery = no"

becomes "state comes through the module" right/volume 50
unlike "the bridge uses the node of the tty that the rig names" "$(cat "$TMP/bridge.log")" \
	'not attached'
await _status online
send wall/volume 33
ctl right get volume
is "signagectl reads what the bridge set, on the same port" "$verdict $out" "ok 33"
ctl left set input dvi
becomes "the bridge sees what signagectl set" left/input dvi

usb-adapter unplug
reap "$attachment"
becomes "an unplugged adapter makes its displays offline" left/_status offline
send left/volume 34
is "a command then fails with the cause" "$verdict" no-device

attach "$(usb-adapter plug)"
becomes "they return after a replug" left/_status online
send left/volume 35
is "and obey" "$verdict $(latest left/volume)" "ok 35"

stop_bridge "the bridge stops cleanly"
becomes "and is then offline" _status offline
stop "$attachment"
stop "$sim"
stop "$listeners"
stop "$broker"

done_testing
