#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# One bridge rides out its broker, its adapter and its displays.

. tests/mqtt/mqtt.sh

GET_POWER='A6 01 00 00 00 03 01 19 BC'

start_broker
stop "$broker"
start_sim wall -m iiyama-lh54 -i 1-2
add_display left wall iiyama-lh54 1
add_display right wall iiyama-lh54 2
add_display late late po-5502 1
address=localhost:$port
start_bridge "discovery = no"

ok "a broker that is down is reported" wait_until holds "$TMP/bridge.log" 'cannot connect.*refused'
ok "the displays are polled meanwhile" await_requests wall "$GET_POWER" 2
start_broker
listen
becomes "the broker is found when it starts" left/power on

becomes "a missing adapter makes its display offline" late/_status offline
becomes "with the cause" late/_error '.*no such device.*'
send late/power on
is "a command for it has the cause too" "$verdict" no-device
start_sim late -m po-5502
becomes "the adapter is found when it comes" late/_status online
is "and the cause is cleared" "$(latest late/_error)" ""
stop "$sim"
becomes "an unplugged adapter makes its display offline" late/_status offline
start_sim late -m po-5502 --set volume=7
becomes "after a replug the settings are read afresh" late/volume 7

tell wall "offline 2"
becomes "a dead display goes offline" right/_status offline
send left/volume 8
is "its neighbour still obeys" "$verdict $(latest left/_status)" "ok online"
tell wall "online 2"
becomes "it is found when it answers again" right/_status online

stop "$broker"
tell wall "set 1 input vga"
start_broker
listen
becomes "after a broker restart the player is online" _status online
is "the state is published again" "$(latest left/volume)" 8
becomes "with what changed meanwhile" left/input vga
send left/volume 9
is "and commands are heard" "$verdict" ok
stop_bridge "the bridge stops cleanly"

# The kernel accepts connections for a stopped process.
kill -STOP "$broker"
start_bridge "discovery = no"
ok "a broker that hangs in connect does not stall the displays" await_requests wall "$GET_POWER" 4
stop_bridge "nor the bridge's exit"
kill -CONT "$broker"

done_testing
