#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# get, set, do, status and raw on one simulated display, and each exit code.

. tests/cli/ctl.sh

while IFS='|' read -r name id bytes; do
	for transport in pty tcp; do
		$transport "$name" -i "$id" --set power=off
		ctl -i "$id" set power on
		is "$name on $transport: power on is the manual's frame" \
			"$status$out $(received)" "0 $bytes"
		if [ "$name" != planar-ps-noid ]; then
			ctl -i "$id" get power
			gives "$name on $transport: get prints the value" 0 on
		fi
		stop "$sim"
	done
done <<EOF
iiyama-lh54|1|A6 01 00 00 00 04 01 18 02 B8
hitachi-ds|1|A6 01 00 00 00 04 01 18 02 B8
po-5502|1|66 30 31 20 53 30 31 20 30 30 30 31 20 31 34 0D
planar-ps|3|38 30 33 73 21 30 30 31 0D
planar-ps-noid|1|35 21 30 30 31 0D
popai|258|02 01 02 01 00 01 01 01 03
philips|1|06 01 00 18 02 1D
philips-v1|1|05 01 18 02 1E
EOF

sim iiyama-lh54 --tcp '[::1]:0'
ctl get power
is "IPv6 works" "${dev%:*} $out" "tcp://[::1] on"

pty hitachi-ds --set audio-out-volume=77 --set hours=19712 --unsupported language
ctl set volume 50
is "one packed field is set by reading the others first" "$(received)" \
	"$(lines 'A6 01 00 00 00 03 01 45 E0' 'A6 01 00 00 00 05 01 44 32 4D 98')"
ctl SET Input HDMI 2 Volume 08% schedule-1 on 06:30-22:00 dp1 mon-fri
ctl get input volume
gives "set takes several pairs, and get lists several values" 0 "$(lines 'input hdmi2' 'volume 8')"
ctl get schedule-1
like "a value may take many words" "$out" '^on 06:30-22:00 dp1 mon-fri'
run signagectl get hours power --json --timeout=30s -m hitachi-ds -d "$dev"
is "options may follow the command, and JSON has numbers as numbers" "$(json .)" \
	"$(printf '%s' '{"status":"ok","error":null,"displays":[{"name":null,"device":"' "$dev" \
		'","model":"hitachi-ds","id":1,"status":"ok","error":null,' \
		'"values":{"hours":19712,"power":"on"},"failures":{}}]}')"
ctl "do" volume-up
ctl get volume
gives "do takes a step" 0 9

ctl status
like "status does not fail on a refused property" "$status $(echo "$out" | xargs)" \
	'^0 power on input hdmi2 .* language \(refused\) '
ctl get language volume --json
is "get fails on it, and still gives the others" \
	"$status $(json '.displays[0] | [.values, .failures.language.status]')" \
	'3 [{"language":null,"volume":9},"refused"]'
ctl set language english
fails "a refusal names the display and the property" 3 "display 1 on $dev: language: .*refused"
tell refuse all
ctl status
fails "status fails if everything is refused" 3 refused
tell refuse 0

forget
ctl set power on volume 101
fails "a value out of range gets the range" 2 0-100
ctl set input hmdi1
fails "a wrong value gets the nearest" 2 hdmi1
ctl get volum
fails "a wrong name gets the nearest" 2 volume
ctl set hours 1
fails "what is read-only cannot be set" 2 hours
ctl -i all set volume 5
fails "a broadcast says which packed fields are missing" 2 audio-out-volume
ctl -i all get power
fails "a broadcast cannot read" 2 'no display answers a broadcast'
ctl raw A6 01 00 00 00 03 01 19 00
fails "raw explains a bad frame" 2 'should be BC'
ctl raw A6 01 00 00 00 03 01 19 BC A6
fails "raw takes one frame only" 2 'give exactly one'
ctl -i 2 raw A6 01 00 00 00 03 01 19 BC
fails "raw does not pretend to take an ID" 2 'holds its own ID'
ctl get power
is "none of those sent anything" "$(grep -E '^(rx|bad)' "$log")" 'rx A6 01 00 00 00 03 01 19 BC'

ctl -i all set power on
gives "a broadcast is only sent" 0 sent
hasty -i 2 get power
fails "silence names the display, the tries and what to check" 4 \
	"display 2 on $dev: .*no reply after 3 tries.*check"
hasty -i 2 --retries 0 --json get power
is "silence is JSON too" "$status $(json '[.status, .displays[0].values]')" \
	'4 ["no-reply",{"power":null}]'

run signagectl -d "$dev" --timeout 30s raw 0xA6,0x01,0,0,0,3,1,0x19,0xBC
gives "raw needs no model, and decodes the reply" 0 \
	'21 01 00 00 04 01 19 02 3E # display 1: power is on'
ctl raw A6 01 00 00 00 03 01 C0 65 --json
is "raw reports a refusal" "$status $(json '[.status, .replies[0].bytes]')" \
	'3 ["refused","21 01 00 00 04 01 00 03 26"]'
ctl raw A6 00 00 00 00 04 01 18 02 B9
gives "raw of a broadcast is only sent" 0 sent
hasty raw A6 02 00 00 00 03 01 19 BF
fails "raw does not retry unless asked" 4 'after 1 try'
hasty raw A6 02 00 00 00 03 01 19 BF --retries 1
fails "raw retries when asked" 4 'after 2 tries'

tell stubborn all
ctl set volume 33 --wait=300
fails "--wait notices a value that was acknowledged and not kept" 3 volume
tell drop all
forget
hasty "do" volume-up
wait_until has_lines "$log" '^fault drop'
is "a step is never repeated" "$status $(received | grep -c '01 41')" "4 1"

pty planar-ps
ctl "do" factory-reset
fails "a reset needs --force" 2 --force
ctl set id 7
fails "a change of ID needs --force" 2 --force
is "and nothing is sent without it" "$(received)" ""
ctl set id 7 --force
ctl -i 7 get power
gives "with it, the ID changes" 0 on

tcp popai --set volume=12
ctl "do" bulk-query audio
like "a bulk query prints what it brought" "$status $(echo "$out" | xargs)" \
	'^0 .*volume 12 mute off'
ctl raw 02 00 01 01 FE 01 01 02 03 --json
is "raw prints each of several replies" \
	"$(json '.replies | map(.values) | add | [.volume, .bass]')" '[12,50]'

pty planar-ps-noid
ctl status
fails "status says that a model reports nothing" 2 'can only be set'

tcp philips --set "model=$(printf 'A\033]0;x\007"\\\377')"
ctl get model
like "a display's text cannot drive a terminal" "$out" '^A\\x1B\]0;x\\x07"\\.*\\xFF$'
shown=$out
ctl get model --json
is "nor break out of JSON" "$(json '.displays[0].values.model')" "$shown"

stop "$sim"
ctl get power
fails "a refused connection is a device failure" 5 'cannot connect'
for case in "$TMP/none|no such device" "$log|not a serial port" "/dev/null|not a serial port" \
	"tcp://127.0.0.1:99999|not a valid address"; do
	run signagectl -d "${case%|*}" -m philips get power --json
	fails "${case#*|} is a device failure" 5 "cannot open ${case%|*}: ${case#*|}"
done
is "a device failure is JSON too" "$(json '[.status, .displays[0].status]')" \
	'["no-device","no-device"]'

pty iiyama-lh54
signagectl -d "$dev" --timeout 30s raw A6 01 00 00 00 03 01 19 BC >&- 2>&-
ctl get power
is "output to a closed descriptor does not go to the display" "$out $(grep -vc '^[rt]x' "$log")" \
	"on 0"
spawn signagectl -d "$dev" monitor >"$TMP/monitor" 2>&1
wait_until has_lines "$TMP/monitor" signage-capture
ctl get power
gives "monitor lets another program have a bare tty" 0 on
monitor_hears() {
	tell send FF 21 01 00 00 04 01 19 02 3E
	has_lines "$TMP/monitor" 'power is on'
}
wait_until monitor_hears
ok "monitor ends cleanly on a signal" stop "$pid"
like "monitor on a bare tty shows what comes in" "$(xargs <"$TMP/monitor")" \
	'is not attached.* rejected - - noise FF .* rx 1 sicp - 21 01 .* 3E # power is on'
ctl stats
fails "a bare tty has no counters" 1 'not attached'

done_testing
