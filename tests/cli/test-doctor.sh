#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# doctor on ttys that are not attached, and on TCP.

. tests/cli/ctl.sh

# These mostly wait for replies that never come, so they run side by side.
# later KEY ARGUMENT...: starts doctor on the current displays.
later() {
	key=$1
	shift
	spawn signagectl -d "$dev" doctor --json "$@" >"$TMP/$key.json" 2>/dev/null
	echo "$pid" >"$TMP/$key.pid"
}

# verdict KEY NAME EXPECTED ADVICE: judges the status, and each display's result and cause.
verdict() {
	reap "$(cat "$TMP/$1.pid")"
	status=$?
	out=$(cat "$TMP/$1.json")
	like "$2" "$status $(json '.status, (.checks[] | select(.check == "display") |
		"\(.result) \(.cause): \(.advice)")' | tr '\n' ' ')" "^$3: .*$4"
}

pty planar-ps --ignore all
silent_log=$log
later silence -m planar-ps --timeout 30
pty iiyama-lh54 --set power=off --standby-silent
later standby --timeout 10
pty hitachi-ds --garbage all
later garbage -m hitachi-ds --timeout 200
pty hitachi-ds --garbage all
later garbage-no-model --timeout 100
pty hitachi-ds --corrupt all
later corrupt -m hitachi-ds --timeout 1s
pty iiyama-lh54 --delay 300
later late -m iiyama-lh54 --timeout 50
pty iiyama-lh54 -i 2
later id -m iiyama-lh54 --timeout 1s --retries 0
pty iiyama-lh54 -i 0
later id-0 -m iiyama-lh54 --timeout 400 --retries 0
pty iiyama-lh54 -s 115200 --strict-speed
speed_dev=$dev
settings=$(stty -g -F "$dev")
later speed -m iiyama-lh54 --timeout 400 --retries 0
tcp po-5502
later model -m iiyama-lh54 --timeout 400 --retries 0
pty po-5502 --strict-speed
later no-model --timeout 2s
tcp philips --ignore all
later tcp-silence -m philips --timeout 30
pty popai -i 1,3
later chain -m popai -i 1-3 --timeout 2s --retries 0
pty iiyama-lh54 --drop 1
later unreliable -m iiyama-lh54 --timeout 2s
spawn socat "PTY,link=$TMP/loop,rawer" PIPE
dev=$TMP/loop
wait_until test -e "$dev"
later loopback --timeout 30
spawn socat "PTY,link=$TMP/stopped,rawer" PIPE
dev=$TMP/stopped
wait_until test -e "$dev"
perl -MPOSIX -e 'tcflow(0, TCOOFF) or die' <"$dev"
later blocked -m iiyama-lh54 --timeout 30 --retries 0
# The simulator shows which port is free.
tcp iiyama-lh54
stop "$sim"
run signagectl -d "$dev" doctor
finds "a refused connection is a device that cannot be opened" 5 'failed device cannot connect'

pty iiyama-lh54
ctl doctor
finds "a healthy port passes every check" 0 \
	'ok device .* ok permissions .* line 8N1.* ok latency .* ok display 1 .*power is on$'
like "the module and its number are checked" "$(echo "$out" | head -n 1)" '^(ok|note) +module '
run signagectl -d "$dev" --timeout 30s doctor --json
is "JSON has each check, and no model is needed" \
	"$status $(json '[.status, .error, (.checks[-1] | .check, .result, .id, .cause, .device)]')" \
	"0 [\"ok\",null,\"display\",\"ok\",1,null,\"$dev\"]"
stty -F "$dev" 1200 cstopb crtscts -clocal
before=$(stty -g -F "$dev")
ctl doctor
finds "wrong settings of a tty that is not attached do no harm" 0 \
	'note line 8N2, RTS/CTS flow control, carrier needed.*ok display 1'
is "and are left as they were" "$(stty -g -F "$dev")" "$before"
stty -F "$dev" -crtscts clocal

forget
impersonate agetty "$dev"
ctl doctor
finds "a getty is named" 1 "failed holders agetty \(pid $pid\) .*try: .*serial-getty@"
stop "$pid"
impersonate ModemManager "$dev"
ctl doctor
finds "and ModemManager" 1 'failed holders ModemManager .*try: .*ID_MM_PORT_IGNORE'
is "nothing is sent to a port that either holds" "$(received)" ''
stop "$pid"
impersonate player "$dev"
ctl doctor
finds "any other holder is a warning" 0 "warning holders player \(pid $pid\) .*ok display 1"
stop "$pid"
spawn signagectl -d "$dev" monitor >"$TMP/monitor" 2>/dev/null
wait_until test -s "$TMP/monitor"
ctl doctor
finds "one that takes turns is no obstacle" 0 "note holders signagectl \(pid $pid\) .*ok display 1"
stop "$pid"
spawn flock -F "$dev" sh -c ": >'$TMP/locked'; exec sleep 600"
wait_until test -e "$TMP/locked"
ctl doctor
finds "one that has locked the tty is named too" 5 "sleep \(pid $pid\) .*failed device .*busy"
stop "$pid"

tell echo all
ctl doctor
finds "an echo before the reply does no harm" 0 'note display 1 answers .*after an echo'
tell echo 0
tell noise all
ctl doctor
finds "noise before the reply is a warning" 0 'warning display 1 answers .*stray bytes'
tell noise 0
tell refuse all
ctl doctor
finds "a refusal shows that the link works" 0 'warning display 1 .*refused.*try: the link works'
tell refuse 0

first=$dev
tcp philips -i 4
lines '[left]' "device = $first" 'model = iiyama-lh54' '[far]' "device = $dev" 'model = philips' \
	'id = 4' '[gone]' "device = $TMP/none" 'model = popai' >"$TMP/rig.ini"
run signagectl -r "$TMP/rig.ini" --timeout 30s doctor
finds "each port of a rig is checked, and the gravest status counts" 5 \
	"ok display 1 left: .* $dev ok display 4 far: .* failed device .*no such device"
fails "the gravest failure is also a message" 5 "$TMP/none"
run signagectl -r "$TMP/rig.ini" -t far --timeout 30s doctor --json
is "-t chooses displays" "$status $(json '[.checks[] | select(.device) | .name]')" '0 ["far"]'

run signagectl -d "$TMP/rig.ini" doctor
finds "a file is no port" 5 'not a serial port'
run signagectl -d /dev/null doctor
finds "nor is any character device" 5 'not a serial port'
run signagectl -d /dev/signage/by-id/none doctor
finds "a missing node is a port that is not attached" 5 'not attached try: .*signage-attach'
run signagectl -d "$first" -i all doctor
fails "a broadcast cannot be diagnosed" 2 'give IDs'
pty planar-ps-noid
ctl doctor
finds "a model with no query is not asked, and not passed" 0 'note display not asked'
is "so nothing is sent to it" "$(received)" ''

pty iiyama-lh54 --ignore all
stty -F "$dev" 1200
before=$(stty -g -F "$dev")
later signal -m iiyama-lh54 --timeout 30s
wait_until has_lines "$log" '^rx'
stop "$pid"
is "a signal ends it with the settings put back" "$? $(stty -g -F "$dev")" "1 $before"

verdict silence "silence points to the cable, the ID and standby" '4 no-reply failed silence' \
	'null-modem.* ID .*standby'
is "only the power state is ever asked for" \
	"$(sed -n 's/^\(rx\|bad\) //p' "$silent_log" | signagectl decode | cut -d : -f 2 |
		cut -d ' ' -f 2,3 | sort -u)" \
	'get power'
verdict standby "a display that sleeps is silent, with no model too" '4 no-reply failed silence' \
	standby
verdict garbage "garbage points to the baud rate" '4 bad-reply failed garbage' 'baud rate'
verdict garbage-no-model "also with no model" '4 bad-reply failed garbage' 'baud rate'
verdict loopback "an echo alone points to a loopback" '4 no-reply failed echo' loopback
verdict corrupt "wrong checksums are told from garbage" '4 bad-reply failed corrupt' shield
verdict late "a late reply is told from silence" '4 no-reply failed late' timeout
verdict id "a display at another ID is found" '4 no-reply failed wrong-id' '-i 2'
verdict id-0 "and one at ID 0" '4 no-reply failed wrong-id' '-i 0'
verdict speed "and one at another speed" '4 no-reply failed wrong-speed' '-s 115200'
is "after which the speed is put back" "$(stty -g -F "$speed_dev")" "$settings"
verdict model "and one of another model" '4 no-reply failed wrong-model' detect
verdict no-model "with no model, each framing is tried at its own speed" '0 ok ok null' ''
verdict tcp-silence "silence on TCP does not blame a cable" '4 no-reply failed silence' LAN
verdict blocked "and a port that cannot send" '1 failed failed blocked' 'flow control'
verdict chain "one silent display in a chain is singled out" '4 no-reply ok null' \
	'failed silence: .*display before it.* ok null'
verdict unreliable "a reply that needs a retry is a warning" '0 ok warning unreliable' cable

done_testing
