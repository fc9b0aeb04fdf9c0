#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Commands do what their words say, on one model or several, and leave the rest alone.

. tests/cli/ctl.sh

while IFS='|' read -r arguments bytes; do
	# shellcheck disable=SC2086 # several words
	run signagectl encode $arguments
	gives "encode $arguments" 0 "$bytes"
done <<EOF
-m planar-ps set remote-control lock|38 30 31 73 42 30 30 30 0D
-m planar-ps set Menu Key function Disable|38 30 31 73 45 30 30 30 0D
-m planar-ps set H Monitor 2|38 30 31 73 A4 30 30 32 0D
-m planar-ps set Power save VGA Only|38 30 31 73 A9 30 30 32 0D
-m planar-ps get Thermal Sensor|39 30 31 67 71 30 30 30 30 0D
-m planar-ps get Power Key function|38 30 31 67 74 30 30 30 0D
-m planar-ps do Key Pad MENU|38 30 31 73 41 30 30 32 0D
-m planar-ps do Auto adjustment|38 30 31 73 8F 30 30 30 0D
-m po-5502 set power-save closed|66 30 31 20 53 30 39 20 30 30 30 30 20 31 44 0D
-m iiyama-lh54 set keypad-lock Lock all but Power|A6 01 00 00 00 04 01 1A 03 BB
EOF
run signagectl -m popai --json encode get volume mute
is "two names are not joined into a third" "$(json .text | xargs)" 'get volume get mute'
run signagectl -m planar-ps encode set H Position 2
fails "a label that the manual uses twice is pointed out" 0 'warning: .*wall-column'
run signagectl -m planar-ps encode set h-position 2
is "its own name is not" "$status$err" 0

for name in philips planar-ps po-5502 popai; do
	tcp "$name"
	lines "[$name]" "device = $dev" "model = $name" >>"$TMP/rig.ini"
done
rig() {
	run signagectl -r "$TMP/rig.ini" --timeout 30s "$@"
}
rig set power off 1
fails "a number behind a value is left over" 2 '"1" is left over'
rig -t philips,planar-ps set backlight 1
fails "a name with two meanings is refused" 2 '"backlight on" on philips.*"backlight-level 1"'
rig -t po-5502,popai "do" reset --force
fails "so is an action" 2 '"reset" on po-5502.*"factory-reset" on popai'
rig -t philips,popai set gamma 22
fails "and a value" 2 '"gamma 2.2" on philips.*"gamma 22" on popai'
is "none of those sent anything" "$(cat "$TMP"/sim*.log)" ''

rig set brightness +10
is "+10 is ten, with one warning" "$status $(echo "$err" | grep -c 'warning: .* 10+')" '0 1'
rig -t popai --json set brightness +10
is "which JSON has too" "$(json '.displays[0].warnings | keys')" '["brightness"]'
rig set brightness 15+ --stagger 1 --wait
rig set brightness 5-
rig --json get brightness
is "15+ and 5- step, once each" "$(json '.displays | map(.values.brightness)')" '[20,20,20,20]'

file=$TMP/saved.ini
settings() {
	lines '[signage-settings]' 'version = 1' "model = $model" '[settings]' "$@" >"$file"
}
layout() {
	signagectl -d "$dev" -m "$model" -i 1-3 --timeout 30s --json get wall-columns wall-column |
		jq -c '.displays | map(.values | map(.))'
}

for name in planar-ps popai philips; do
	tcp "$name" -i 1-3
	ctl save
	unlike "$name: save leaves the layout out" "$status $out" '^[1-9]|wall(-columns|-rows)?[ :]'
	ctl -i 1-3 wall 3x1
	settings 'wall-columns = 1' 'wall-rows = 1' 'volume = 7'
	[ "$name" != philips ] || settings 'wall = off' 'volume = 7'
	ctl -i 1-3 apply "$file"
	fails "$name: apply says that it leaves a wall alone" 0 'is left alone: .*part of a wall'
	is "$name: the wall stands, and the rest is applied" \
		"$(layout) $(echo "$out" | grep -c 'ok  *volume')" '[[3,1],[3,2],[3,3]] 3'
done
tcp planar-ps -i 1-3
settings 'wall-columns = 3'
ctl apply "$file"
settings 'wall-columns = 2' 'wall-column = 2' 'wall-row = 1'
ctl -i 1,2 apply "$file"
is "a layout is applied where no wall stands, or with a place" "$(layout)" '[[2,2],[2,2],[1,1]]'
settings 'volume = 5+'
ctl apply "$file"
fails "a file holds no steps" 2 ':5: a step'

zeros() {
	for color in red green blue; do
		tell set 1 $color-offset 0
	done
	forget
}
tcp iiyama-lh54
zeros
ctl set green-offset 90
fails "one offset that cannot be read needs the others" 1 'also give red-offset, blue-offset'
ctl save
unlike "and none is saved" "$status $out" '^[1-9]|^[a-z]*-offset'
settings 'red-offset = 0' 'green-offset = 0' 'blue-offset = 0'
ctl apply "$file"
fails "the zeros of an older file are passed over" 0 'red-offset is left alone'
is "nothing was written" "$(received | grep -c '01 36')" 0
settings 'red-offset = 120' 'green-offset = 90' 'blue-offset = 0'
ctl apply "$file"
is "other offsets are applied together" "$status $(received | grep '01 36')" \
	'0 A6 01 00 00 00 09 01 36 32 32 32 78 5A 00 89'
zeros
ctl set red-gain 9
fails "a gain warns that it costs the offsets" 0 'warning: red-gain: .*offsets'

tcp philips --set input=0xFD
ctl status
fails "status names the model for an older input report" 4 'input: .*philips-v187'

tcp popai -i 1,2 --ignore all
spawn signagectl -d "$dev" -m popai -i all --timeout 30s "do" bulk-query diagnostic >"$TMP/out" 2>&1
wait_until has_lines "$log" '^rx' || bail_out "nothing was sent"
tell send 02 00 01 02 FE 00 03 0F 01 2A 03 02 00 02 03 04 02 FE 01 03
reap "$pid"
like "a bulk query shows an unknown code, and a refusal among its replies" \
	"$? $(xargs <"$TMP/out")" '^3 .*code-0f01 0x2A .*display 2: refused: hardware problem'

tcp planar-ps --unsupported wall-columns
lines '[signage-settings]' 'version = 1' 'model = planar-ps' '[settings]' 'wall-columns = 1' \
	>"$TMP/layout"
ctl apply "$TMP/layout"
fails "a layout is not applied to a display that does not tell its own" 0 'does not tell whether'
tcp planar-ps-noid
ctl status
fails "status of a model with no Get says so" 2 'reports nothing'

# The second reply is the acknowledgement.
tcp po-5502 --drop 2-2
run signagectl -d "$dev" -m po-5502 --timeout 1s --retries 0 set id 5 --force
is "a new ID that is not acknowledged under the old one is asked for" \
	"$status $(received | sed -n 3p)" '0 66 30 35 20 47 30 30 20 32 34 0D'
tcp po-5502 --drop all
hasty set id 0 --force
gives "the broadcast ID is only sent" 0 sent

done_testing
