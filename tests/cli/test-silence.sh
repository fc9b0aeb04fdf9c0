#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Requests that get no reply: what the message says, and what still gets done.

. tests/cli/ctl.sh

# brief ARGUMENT...: long enough for what does come, on a loaded machine
brief() {
	run signagectl -d "$dev" -m "$model" --timeout 1s --retries 0 "$@"
}

# repeated COUNT BYTE
repeated() {
	seq "$1" | sed "s/.*/$2/" | xargs
}

model=iiyama-lh54
GET_POWER='A6 01 00 00 00 03 01 19 BC'
while IFS='|' read -r what reply message; do
	scripted "$GET_POWER=$reply"
	brief get power
	fails "$what is named" 4 "$message"
	unlike "and no cable is blamed for it on TCP" "$err" cable
	brief raw "$GET_POWER"
	fails "raw gives its bytes" 4 "$(echo "${reply:-other controller}" | cut -c -26)"
done <<EOF
a wrong checksum|00 21 01 00 00 04 01 19 02 BE|21 01 00 00 04 01 19 02 BE .checksum is BE, should be 3E
a reply that is too long|21 01 00 00 30 01 19 $(repeated 45 41) 49|a frame of 53 bytes is too long
a reply that breaks off|21 01 00 00 04 01|unfinished sicp frame: 6 of 9 bytes.*longer timeout
another ID|21 02 00 00 04 01 19 02 3D|ID 2 answered instead
another report|21 01 00 00 05 01 45 4D 4D 61|another frame came: 21 01 00 00 05 01 45
an echo|$GET_POWER|only an echo
garbage|F8 80 FE|F8 80 FE .noise.*TCP port
silence||other controller.*standby.*--mac
EOF

scripted "$GET_POWER=$GET_POWER 21 01 00 00 04 01 19 02 3E"
brief raw "$GET_POWER"
is "raw shows the reply behind an echo, and not the echo" "$status $(echo "$out" | xargs)" \
	'0 21 01 00 00 04 01 19 02 3E # display 1: power is on'

model=philips
scripted "05 01 00 19 1D=2D 01 01 19 $(repeated 40 41) 34"
brief get power
fails "a classic reply that is too long is named" 4 'a frame of 45 bytes is too long'
hasty get mute --retries 0
fails "silence on TCP still names the similar model" 4 'other controller.*philips-v1'

pty iiyama-lh54 --corrupt all
brief get power
fails "on a tty, a wrong checksum points at the cable" 4 'checksum is BE.*cable for noise'
pty iiyama-lh54 --garbage all
brief get power
fails "and garbage at the speed" 4 'what came was.*line speed'

pty iiyama-lh54 -i 1,2 --ignore 3-3 --set brightness=61
brief status
like "status goes on after a Get that is never answered" "$status $(echo "$out" | xargs)" \
	'^0 power on input [a-z0-9]+ volume \(no-reply\) .* brightness 61 '
tell ignore 1
brief save "$TMP/saved"
is "so does save, and leaves that setting out" \
	"$status $(grep -c '^input' "$TMP/saved") $(grep '^brightness' "$TMP/saved")" \
	"0 0 brightness = 61"
like "and says so" "$out $err $(grep input "$TMP/saved")" '1 of .* not saved.*input: no-reply'
sed 's/^volume.*/volume = 12/; s/^brightness.*/brightness = 33/' "$TMP/saved" >"$TMP/wanted"
tell ignore 1
brief apply "$TMP/wanted"
brief get volume brightness
is "apply writes what it could not read, and the rest" "$(echo "$out" | xargs)" \
	"volume 12 brightness 33"
brief set brightness 61
tell ignore 1
brief get volume brightness --json
is "get gives the others, and fails as for no reply" \
	"$status $(json '.displays[0] | [.values.brightness, .failures.volume.status]')" \
	'4 [61,"no-reply"]'
unlike "without blaming the cable" "$(json '.displays[0].failures.volume.error')" cable

tell ignore 1
brief -i 1,2 get volume brightness
like "a table of displays marks it too" "$out" '^1 +no-reply +\(no-reply\) +61'

tell ignore 3-1000
forget
brief status --json
is "if power does not answer either, status ends there" "$status $(received | wc -l)" "4 4"
like "and marks the rest as not tried" "$(json '.displays[0].failures.brightness.error')" \
	'^not tried'

model=iiyama-lh54
scripted "$GET_POWER=21 01 00 00 04 01 19 01 3D"
run signagectl -d "$dev" -m "$model" --timeout 700 --retries 0 status
is "a display that answers only power is not asked for everything" \
	"$status $(received | grep -vc "$GET_POWER")" "4 4"

# apply reads both, writes both, and reads back.
grep -E '^(\[|(version|model|volume|brightness) )' "$TMP/wanted" >"$TMP/two"
pty iiyama-lh54 --ignore 7-7
brief apply "$TMP/two"
fails "a setting that cannot be read back is not called applied" 4 'cannot be read back'

for quirk in --standby-silent '--standby-silent --standby-closes'; do
	# shellcheck disable=SC2086 # the words of the options
	tcp iiyama-lh54 $quirk
	brief set power off --wait=100s
	like "$quirk: power off that is acknowledged need not be read back" "$status $out$err" \
		'^0 .*acknowledged.*cannot be read back'
done
pty iiyama-lh54 --stubborn 1 --drop 2-2
brief set power off --wait=100s
is "one lost reply is no standby" "$status $out$err $(ctl get power; echo "$out")" '0  off'
pty iiyama-lh54 --stubborn all --corrupt 2-999
hasty set power off --wait=3s
fails "nor are replies that come damaged" 4 'not confirmed'
pty po-5502 -i 1,5 --ignore 2-2 --corrupt 3-9
run signagectl -d "$dev" -m "$model" --timeout 300 set id 5 --force
is "nor do they show that an old ID is given up" "$status" 4
tcp iiyama-lh54 --stubborn all --delay 1700:2-999
run signagectl -d "$dev" -m "$model" set power off --wait=6s
like "a slow display that stays on is not in standby" "$status $err" '^[34] .*not confirmed'
pty po-5502 -i 1,5 --ignore 2-2 --delay 1700:4-99
run signagectl -d "$dev" -m "$model" set id 5 --force
fails "nor has it given up its ID" 4 'both the old and the new ID answer'
pty philips --echo all --drop all
hasty raw 05 01 00 19 1D
fails "raw does not call its own echo a reply" 4 'only an echo came'
pty planar-ps --unsupported mute --ignore 2-2
brief get mute volume brightness
is "no reply is graver than a refusal" "$status" 4
pty iiyama-lh54 --ignore all
hasty set power off --wait=300
fails "power off that is not acknowledged is no success" 4 'not confirmed'
pty iiyama-lh54 --stubborn all
ctl set power off --wait=300
fails "nor is one that the display goes on denying" 3 'has power on, not off'

done_testing
