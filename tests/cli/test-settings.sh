#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# save and apply.

. tests/cli/ctl.sh

file=$TMP/saved.ini
settings() {
	lines '[signage-settings]' 'version = 1' "model = $model" '[settings]' "$@" >"$file"
}

for name in iiyama-lh54 hitachi-ds po-5502 planar-ps popai philips philips-v1 philips-v187; do
	tcp "$name" -i 1,2
	ctl set volume 7
	ctl save "$file"
	ctl -i 2 apply "$file"
	gives "$name: what is saved from one display is applied to another" 0 \
		"$(lines 'DISPLAY STATUS PROPERTY FROM TO' '2 ok volume 50 7')"
	stop "$sim"
done

pty planar-ps -i 1-3 --unsupported touch --set input=0x42
ctl save
like "save prints versioned text" "$status $(echo "$out" | xargs)" \
	'^0 .*\[signage-settings\] version = 1 model = planar-ps \[settings\] .* volume = 50 '
like "what was refused is a comment" "$out" '^# touch: refused'
like "so is a value that could not be set again" "$out" '^# input: 66'
fails "and save says so" 0 '2 of [0-9]+ settings were not saved'
unlike "no ID, power state, place in a wall or reset is saved" "$out" \
	'^(id|power|wall-row|.*reset) '
ctl -i 1,2 save
fails "save takes one display" 2 'one display'
echo earlier >"$file"
hasty -i 9 save "$file"
is "a failed save leaves an earlier file alone" "$status $(cat "$file")" "4 earlier"
ctl save "$TMP/none/file"
fails "a file that cannot be written is a failure" 1 "cannot write $TMP/none/file"

settings 'brightness = 76' 'contrast = 50' 'Input = HDMI 1'
forget
ctl -i 2 apply --dry-run "$file" --json
is "--dry-run shows what differs" "$status $(json '.displays[0].changes | map(map(.))')" \
	'0 [["input",66,"hdmi1","planned",null],["brightness",50,76,"planned",null]]'
is "and only reads" "$(received | cut -c 10-11 | sort -u)" 67
forget
ctl -i 2 apply - <"$file"
is "apply writes only what differs, in table order, and reads back" \
	"$status $(received | cut -c 10-11 | xargs) $(received | sed -n 5p)" \
	'0 67 67 67 73 73 67 67 67 38 30 32 73 24 30 37 36 0D'
ctl -i 2 apply "$file"
gives "a second apply has nothing to do" 0 \
	"$(lines 'DISPLAY STATUS PROPERTY FROM TO' '2 unchanged - - -')"

forget
for case in 'id = 5|never applied' 'factory-reset =|never applied' 'volume = 101|0-100' \
	'volum = 1|volume'; do
	settings 'mute = on' "${case%|*}"
	ctl apply "$file"
	fails "apply refuses ${case%|*}" 2 "$file:6: .*${case#*|}"
done
ctl apply tests/cli/fixtures/settings-1.ini
fails "apply refuses another model's file" 2 'is for hitachi-ds, not planar-ps'
settings 'mute = on'
ctl -i all apply "$file"
fails "apply refuses a broadcast" 2 'cannot broadcast'
is "and none of those sent anything" "$(received)" ""

settings 'mute = on' 'touch = on'
ctl apply "$file"
gives "one refused setting does not stop the others" 3 \
	"$(lines 'DISPLAY STATUS PROPERTY FROM TO' '1 ok mute off on' '1 refused touch - on')"
settings 'volume = 3'
tell stubborn 1
ctl apply "$file"
fails "a value that is acknowledged and not kept is a failure" 3 'accepted 3 but kept 50'
run signagectl -d "$dev" -m "$model" -i 9,3 --timeout 700 --retries 1 apply "$file"
gives "a dead display does not stop the others" 4 \
	"$(lines 'DISPLAY STATUS PROPERTY FROM TO' '9 no-reply - - -' '3 ok volume 50 3')"

# The third reply is to the Set, and comes late enough for the brightness to be disturbed first.
tcp planar-ps --delay 3s:3-3
settings 'input = vga' 'brightness = 50'
spawn signagectl -d "$dev" -m "$model" --timeout 30s apply "$file" >"$TMP/applied"
wait_until has_lines "$log" '^fault delay'
tell set 1 brightness 10
reap "$pid"
is "a setting that another one disturbs is set after it" "$? $(xargs <"$TMP/applied")" \
	"0 DISPLAY STATUS PROPERTY FROM TO 1 ok input hdmi1 vga 1 ok brightness 10 50"

for file in tests/cli/fixtures/settings-*.ini; do
	tcp hitachi-ds
	ctl apply "$file"
	ctl get input volume gamma
	gives "${file##*/} opens" 0 "$(lines 'input hdmi2' 'volume 8' 'gamma 2.2')"
	stop "$sim"
done
tcp hitachi-ds --short-reports
ctl apply tests/cli/fixtures/settings-1.ini --json
is "a field that the display lacks is unavailable, and the rest is applied" \
	"$status $(json '.displays[0].changes | map(select(.status != "ok") | .property)')" \
	'1 ["gamma"]'

done_testing
