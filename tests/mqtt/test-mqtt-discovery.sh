#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Home Assistant's discovery messages, for every model.

. tests/mqtt/mqtt.sh

collect() {
	grep '^1 homeassistant/' "$TMP/heard" | jq -Rn \
		'[inputs | capture("^1 (?<topic>[^ ]+) (?<config>.*)") | .config |= fromjson]' \
		>"$TMP/entities"
}

# entity COMPONENT OBJECT FILTER
entity() {
	jq -c --arg topic "homeassistant/$1/signage-p1/$2/config" \
		".[] | select(.topic == \$topic) | .config | $3" "$TMP/entities"
}

# shown COMPONENT OBJECT PAYLOAD...: what the entity's template makes of each.
shown() {
	template=$(entity "$1" "$2" '.value_template // "{{ value }}"' | jq -r .)
	shift 2
	/usr/bin/python3 -c 'import jinja2, sys
print(*(jinja2.Template(sys.argv[1]).render(value=v) for v in sys.argv[2:]))' "$template" "$@"
}

# The last display's link is announced last.
await_rounds() {
	wait_until reaches "$TMP/heard" '/last_-link-faults/config' "$1"
}

start_broker
listen
for model in hitachi-ds po-5502 planar-ps planar-ps-noid popai philips philips-v1; do
	add_display $model "no-$model" $model 1
done
add_display hall no-hall "$PWD/tests/cli/fixtures/model-1.ini" 1
start_sim wall -m iiyama-lh54
add_display last wall iiyama-lh54 1
start_bridge
await_rounds 1
await last/volume 50
collect

diag "$(jq length "$TMP/entities") entities"
run jq -r -f tests/mqtt/discovery.jq "$TMP/entities"
is "every entity follows Home Assistant's rules" "$status$out$err" 0
is "each display is one device" "$(jq '[.[].config.device.identifiers] | unique | length' \
	"$TMP/entities")" 9
is "a model file's property is announced" \
	"$(entity number hall_fan-speed '[.device.model, .min, .max]')" '["hall",0,4]'
is "and so is its choice" "$(entity select hall_input '.options[-1]')" '"usb-c"'
is "power is a switch" "$(entity switch last_power '[.state_topic, .payload_on, .payload_off]')" \
	'["signage/p1/last/power","on","off"]'
is "that can be pressed while the display is silent" "$(entity switch last_power .availability)" \
	'[{"topic":"signage/p1/_status"}]'
is "other entities need the player and the display" \
	"$(entity number last_volume '[.availability[].topic, .availability_mode]')" \
	'["signage/p1/_status","signage/p1/last/_status","all"]'
is "a number has its model's range" "$(entity number planar-ps_sharpness '[.min, .max]')" '[0,10]'
is "a choice has its model's values" "$(entity select po-5502_input '.options | sort')" \
	'["dp1","hdmi1","hdmi2","vga"]'
is "a code that a choice lacks makes it unknown" "$(shown select last_input vga 253 hdmi1)" \
	"vga None hdmi1"
is "and so for a switch" "$(shown switch last_power on 3 off)" "on None off"
is "and for a number out of range" "$(shown number planar-ps_sharpness 0 10 11)" "0 10 None"
is "a display has a connectivity sensor, which needs only the player" \
	"$(entity binary_sensor popai_-connectivity \
		'[.device_class, .state_topic, .payload_on, .payload_off, .availability[].topic]')" \
	'["connectivity","signage/p1/popai/_status","online","offline","signage/p1/_status"]'
is "temperature is a sensor" "$(entity sensor po-5502_temperature .device_class)" '"temperature"'
is "an action has a button for each value" "$(entity button planar-ps_key-menu .payload_press)" \
	'"menu"'
is "remote keys are events" "$(entity event planar-ps_remote-key '.event_types[0]')" '"power"'
is "what cannot be read has no state" "$(entity switch planar-ps-noid_mute .state_topic)" null
unlike "nothing destructive is offered" "$(jq -r '.[].config.command_topic' "$TMP/entities")" \
	'reset|/id/'
unlike "nor what cannot be set alone" "$(cat "$TMP/entities")" 'hitachi-ds/volume-min'

topic=$(entity switch last_power .command_topic | jq -r .)
pub -t "$topic" -m "$(entity switch last_power .payload_off | jq -r .)"
becomes "the switch's own topic and payload work" last/power off

pub -t homeassistant/status -m online
ok "Home Assistant's birth brings discovery again" await_rounds 2
is "and the state" "$(lines "$TMP/heard" "$ROOT/last/volume 50")" 2
stop_bridge "the bridge stops cleanly"

start_bridge "discovery-prefix = site/ha" "allow-destructive = yes"
ok "a reset that is allowed has a disabled button, under the chosen prefix" wait_until holds \
	"$TMP/heard" '^1 site/ha/button/signage-p1/popai_factory-reset/.*"enabled_by_default":false'
stop_bridge "the bridge stops cleanly again"

done_testing
