#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Words that are doubtful or mean two things, and labels.

. tests/mqtt/mqtt.sh

start_broker
listen
start_sim philips -m philips
start_sim planar -m planar-ps
add_display a philips philips 1 "label = Café gauche" "groups = pair"
add_display b planar planar-ps 1 "groups = pair"
add_display h1 none hitachi-ds 1
add_display h2 none hitachi-ds 2
poll=3600s
start_bridge "discovery = yes"
await a/_status online
await b/_status online

send pair/backlight 1
like "words that mean two things in a group are refused" "$verdict $result" \
	'^invalid .*backlight on.* on philips, but .*backlight-level 1.* on planar-ps'
send all/mute on
like "every display that cannot take a command is named" "$verdict $result" '^invalid .*h1: .* h2"'
send b/volume +10
like "a result has the value's warning" "$verdict $result" '^ok .*"value":10,"warning":"a \+ in'
send b/volume 10+ -q 1
like "a step with QoS 1 needs an id" "$verdict $result" '^forbidden .*twice'
send a/volume 10
like "and the label" "$result" '"label":"Café gauche"'
ok "which names the device in Home Assistant" wait_until holds "$TMP/heard" \
	'/a_power/config .*"name":"Café gauche"'
stop_bridge "the bridge stops"

done_testing
