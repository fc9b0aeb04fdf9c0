#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Brokers without QoS 2, or without retained messages.

. tests/mqtt/mqtt.sh

# without_qos_2 REACTION PROTOCOL
without_qos_2() {
	: >"$TMP/scripted"
	spawn python3 tests/mqtt/broker.py "$1" >>"$TMP/scripted"
	scripted=$pid
	wait_until holds "$TMP/scripted" '^[0-9]+$' || bail_out "no broker"
	address=127.0.0.1:$(head -n 1 "$TMP/scripted")
	start_bridge "discovery = no" "protocol = $2"
	wait_until holds "$TMP/scripted" "^$ROOT/_status online"
	is "the player comes online with QoS 1 if the broker would $1 QoS 2, in MQTT $2" \
		"$(grep -E "^subscribe|^$ROOT/_status" "$TMP/scripted" | tr '\n' ,)" \
		"subscribe 2,subscribe 1,$ROOT/_status online,"
	stop_bridge "and stops cleanly"
	stop "$scripted"
}

start_sim wall -m iiyama-lh54
add_display left wall iiyama-lh54 1
without_qos_2 ignore 3.1.1
without_qos_2 ignore 5
without_qos_2 close 5
without_qos_2 refuse 3.1.1

start_broker_with "allow_anonymous true" "max_qos 1"
listen
address=127.0.0.1:$other_port
start_bridge "discovery = no"
await left/_status online
send left/volume 8 -q 2
is "commands work where the broker says that its limit is QoS 1" "$verdict" ok
ok "and the log says so" holds "$TMP/bridge.log" 'no QoS 2'
stop_bridge "the bridge stops cleanly"
stop "$broker"

start_broker_with "allow_anonymous true" "retain_available false"
for protocol in 5 3.1.1; do
	start_bridge "protocol = $protocol"
	wait_until holds "$TMP/bridge.log" 'broker .* port'
	like "a broker that refuses the retained will is reported so, in MQTT $protocol" \
		"$(cat "$TMP/bridge.log")" 'retained messages'
	unlike "and the password is not blamed" "$(cat "$TMP/bridge.log")" username
	stop_bridge "the bridge stops cleanly"
done

done_testing
