#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# What owners report of real displays, on simulated ones. The tests called
# synthetic cover faults that no capture has shown.

. tests/cli/ctl.sh

pty iiyama-lh54 -i 2 --short-reports --set volume=25
ctl -i 2 get volume
is "a one-byte volume report is read" "$out $(sed -n 's/^tx //p' "$log")" \
	'25 21 02 00 00 04 01 45 19 7A'
ctl -i 2 set volume 30
is "and its Set is one byte too" "$status $(received | tail -n 1)" \
	'0 A6 02 00 00 00 04 01 44 1E FB'
ctl -i 2 get tint gamma --json
is "a missing field is unavailable, never zero" \
	"$status $(json '.displays[0] | [.values, .failures.gamma.status]')" \
	'1 [{"tint":50,"gamma":null},"unavailable"]'
ctl -i 2 status
like "status shows it so, and succeeds" "$status $(echo "$out" | xargs)" \
	'^0 .*gamma \(unavailable\)'

pty iiyama-lh54 --long-reports
ctl set volume 30
ctl get volume
gives "a longer report is read, and written back whole" 0 30

pty iiyama-lh54 --standby-refuses --set power=off
ctl get input
fails "status 03 is a refusal, which may only mean standby" 3 standby
ctl set power on
ctl get input
is "the same Get works once the display is on" "$status" 0

pty iiyama-lh54 -i 0
ctl -i 0 get power
gives "a display that is set to ID 0 can be read" 0 on
ctl -i 0 raw A6 00 00 00 00 03 01 19 BD
gives "and with raw" 0 '21 00 00 00 04 01 19 02 3F # display 0: power is on'

tcp philips -i 1-4 --lock-up --delay 20
ctl -i 1-4 get power volume
is "commands never overlap on a display that would lock up" \
	"$status $(grep -c overlap "$log")" "0 0"
tcp philips --lock-up --delay 30s:1
dogged get power
is "silence is mended by a new connection" "$out $(has_lines "$log" connect 2 && echo again)" \
	"on again"

tcp iiyama-lh54 --set power=off --power-silence 1500 --no-power-ack
run signagectl -d "$dev" -m "$model" --timeout 200 set power on --wait
is "--wait rides out a silent, unacknowledged power-on, and reads back" \
	"$status $(grep '^tx' "$log" | tail -n 1)" '0 tx 21 01 00 00 04 01 19 02 3E'
pty iiyama-lh54 --set power=off --no-power-ack
hasty set power on --retries 0
fails "without --wait that is no success" 4 'no reply'
hasty -i 2 set power on --wait=300
fails "--wait gives up on a display that stays silent" 4 'not confirmed within 0.3 s: no reply'
tcp philips --standby-closes
dogged set power off --wait
is "--wait rides out a connection that standby closes" \
	"$status $(has_lines "$log" connect 2 && echo again)" "0 again"

for transport in pty tcp; do
	$transport iiyama-lh54 --set input=vga
	ctl set input hdmi1
	ctl get input
	is "HDMI 1, which is 0D, survives $transport" \
		"$out $(grep -c '^tx 21 01 00 00 07 01 AD 0D' "$log")" "hdmi1 1"
done

pty iiyama-lh54 --set input=0x42
ctl get input
gives "a value that the table lacks is shown as a number" 0 66

pty iiyama-lh54 -s 115200 --strict-speed
hasty get power --retries 0
is "a display at 115200 baud is silent at 9600" "$status" 4
ctl -s 115200 get power
gives "and answers with -s" 0 on
lines '[a]' "device = $dev" 'model = iiyama-lh54' 'baud = 115200' >"$TMP/rig"
run signagectl -r "$TMP/rig" --timeout 30s get power
gives "or with the rig's key baud" 0 on

for name in iiyama-lh54 po-5502 planar-ps popai philips; do
	pty "$name" --split 16 --set volume=13
	dogged get volume power
	gives "$name: frames that an adapter splits and holds are whole" 0 \
		"$(lines 'volume 13' 'power on')"
	tell split 0:0
	tell echo all
	tell noise all
	tell lf all
	dogged set volume 14
	dogged get volume
	gives "synthetic: $name: echo, noise and LF change nothing" 0 14
	stop "$sim"
done

pty hitachi-ds --ack-first all
ctl get hours power --json
is "synthetic: \"completed\" before a report is passed over" \
	"$(json '.displays[0].values.power')" on
ctl raw A6 01 00 00 00 03 01 19 BC
gives "synthetic: by raw too" 0 '21 01 00 00 04 01 19 02 3E # display 1: power is on'
pty hitachi-ds --corrupt 1 --parse-error 2
dogged get power
gives "synthetic: a corrupt reply and a parse error are retried" 0 on
tell garbage all
hasty get power
is "synthetic: garbage is no reply" "$status $out" "4 "

tcp hitachi-ds --delay 10
check_packed_race 8

done_testing
