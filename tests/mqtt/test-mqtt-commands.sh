#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Commands and their results. The settings are read only at the start, so a new
# state here comes from the command's own read-back.

. tests/mqtt/mqtt.sh

STEP='^rx A6 01 00 00 00 05 01 41 '
SET_POWER='^rx A6 0. 00 00 00 04 01 18 '

field() {
	printf '%s\n' "$result" | jq -r "$1"
}

# refused NAME VERDICT REGEX: a test of the last result.
refused() {
	like "$1" "$verdict: $(field .error)" "^$2: .*$3"
}

steps() {
	lines "$TMP/wall.log" "$STEP"
}

start_broker
listen
start_sim wall -m hitachi-ds -i 1-2
start_sim planar -m planar-ps
add_display left wall hitachi-ds 1 "groups = wall"
add_display right wall hitachi-ds 2 "groups = wall"
add_display planar planar planar-ps 1
pub -r -q 1 -t $ROOT/left/power/set -m off
poll=3600s
start_bridge "discovery = no"

becomes "a command that the broker had retained is refused" left/power/result '.*forbidden.*'
await _status online
await right/keypad-lock '.+'
await planar/firmware '.+'
send left/power off -r
refused "so is one that is retained while the bridge listens" forbidden retained
pub -r -q 1 -n -t $ROOT/left/power/set
is "neither reaches the display" "$(lines "$TMP/wall.log" "$SET_POWER")" 0

send left/volume 30
is "a set has a result" "$result" \
	'{"id":null,"status":"ok","error":null,"displays":[{"name":"left","device":"'"$TMP"'/wall","model":"hitachi-ds","id":1,"status":"ok","error":null,"value":30}]}'
is "the state is there before the result" "$(latest left/volume)" 30
send LEFT/Input ' DP 1 '
is "names and values may be spelled freely" "$verdict $(latest left/input)" "ok dp1"
send wall/brightness '{"value": 20, "id": 7}' -q 1
is "a group's result lists its displays" "$(field '[.id, .displays[].name] | join(" ")')" \
	"7 left right"
send all/contrast 21
is "all is every display" "$(latest right/contrast) $(latest planar/contrast)" "21 21"
send _broadcast/input vga
is "a broadcast is only sent, once on each port" "$verdict $(field '.displays | length')" "sent 2"
is "it has the broadcast ID" "$(lines "$TMP/wall.log" '^rx A6 00 00 00 00 07 01 AC 05 ')" 1

tell wall "stubborn 1"
send left/volume 99
is "the state is what the display kept" "$(latest left/volume) $(field '.displays[0].value')" "30 30"
tell wall "refuse all"
send left/power off
refused "a refusal is the display's" refused 'left: '
tell wall "refuse 0"
tell wall "offline 2"
send wall/volume 31
refused "a silent display is named" no-reply 'right: .*no reply'
is "and does not stop its group" "$(field '[.displays[].status] | join(" ")')" "ok no-reply"
tell wall "online 2"

send left/volume 101
refused "a value out of range gets the range" invalid '0-100'
send left/volme 1
refused "a wrong property gets the nearest" invalid 'volume'
send lefty/volume 1
refused "a wrong display gets the nearest" invalid 'left'
send left/hours 1
refused "a read-only property is not set" invalid 'read-only'
send all/sharpness 40
refused "a value that one display cannot take" invalid 'planar: '
is "goes to none" "$(field '.displays | length') $(latest left/sharpness)" "0 50"
send left/volume '{"value": 1'
refused "broken JSON is explained" invalid 'bad JSON'
send left/volume '{"value": 1, "idd": 2}'
refused "a misspelt key is not ignored" invalid 'unknown key'
send left/volume "$(printf %01100d 1)"
refused "a long payload is refused" invalid 'longer than'
send left/input "$(printf '"},\033\377')"
refused "bytes that an error quotes stay in its JSON" invalid 'input'
send left/volume '{"value": 32, "id": "\"}, \\"}'
is "so does an id" "$(field .id)" "\"}, \\"

send left/volume-up PRESS
becomes "a step shows in the state" left/volume 33
send left/volume-up ''
refused "an empty payload is no action" invalid 'empty'
send left/volume-up press -q 1
refused "a step with QoS 1 needs an id" forbidden 'twice'
send left/volume-up '{"value": "press", "id": "a"}' -q 1
send left/volume-up '{"value": "press", "id": "a"}' -q 1
refused "a second delivery is recognised" duplicate 'id'
is "and makes no step" "$(steps)" 2
send left/volume-up press -q 2
is "QoS 2 needs no id" "$verdict $(steps)" "ok 3"

send planar/factory-reset press
refused "a reset is off by default" forbidden allow-destructive
send planar/id 5
refused "so is a change of ID" forbidden allow-destructive
stop_bridge "the bridge stops cleanly"
await _status offline

pub -q 2 -t $ROOT/left/volume-up/set -m press
pub -r -q 1 -t $ROOT/left/volume-down/set -m press
start_bridge "discovery = no" "allow-destructive = yes" "protocol = 3.1.1"
await _status online
ok "MQTT 3.1.1 can be chosen" holds "$TMP/broker.log" 'as signage-p1 \(p2, c1'
becomes "it refuses a stored command too" left/volume-down/result '.*forbidden.*'
pub -r -q 1 -n -t $ROOT/left/volume-down/set
send planar/factory-reset press
is "a reset can be allowed" "$verdict" ok
is "neither that, nor clearing it, nor one sent to no bridge makes a step" "$(steps)" 3
stop_bridge "the bridge stops cleanly after MQTT 3.1.1"

done_testing
