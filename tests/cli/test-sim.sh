#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# signage-sim on the wire. Requests and expected replies are written out, so that
# the library's tables play no part on this side.
. tests/scripts/tap.sh

GET_POWER='A6 01 00 00 00 03 01 19 BC'
IS_ON='21 01 00 00 04 01 19 02 3E'
IS_OFF='21 01 00 00 04 01 19 01 3D'
POWER_ON='A6 01 00 00 00 04 01 18 02 B8'
POWER_OFF='A6 01 00 00 00 04 01 18 01 BB'
GET_VOLUME='A6 01 00 00 00 03 01 45 E0'
COMPLETED='21 01 00 00 04 01 00 00 25'
CANCELLED='21 01 00 00 04 01 00 03 26'

sim=
# start OPTION...: replaces the simulator, and sets $device.
start() {
	[ -z "$sim" ] || stop "$sim" || bail_out "the simulator failed"
	rm -f "$TMP/ready" "$TMP/log"
	spawn signage-sim --log "$TMP/log" --control "$TMP/control" "$@" >"$TMP/ready"
	sim=$pid
	wait_until test -s "$TMP/ready" || bail_out "no simulator"
	device=$(cat "$TMP/ready")
}

tcp() {
	start --tcp 0 -m "$@"
}

bytes() {
	for byte in $1; do
		printf '%b' "\\0$(printf %o "0x$byte")"
	done
}

as_hex() {
	od -An -v -tx1 | tr a-f A-F | xargs
}

# The simulator closes a connection once it has answered all that came before the end.
exchange() {
	socat -t 60 - "TCP:${device#tcp://}" <"$TMP/request"
}

ask() {
	bytes "$1" >"$TMP/request"
	exchange | as_hex
}

# Text, with CR shown as a full stop
say() {
	printf '%s\r' "$@" >"$TMP/request"
	exchange | tr '\r\n' '._'
}

control() {
	echo "$1" >"$TMP/control"
	wait_until grep -qx "control $1" "$TMP/log"
}

last_sent() {
	sed -n 's/^tx //p' "$TMP/log" | tail -n 1
}

ms() {
	echo $(($(date +%s%N) / 1000000))
}

tcp iiyama-lh54 -i 1,2
like "port 0 picks a free port on loopback" "$device" '^tcp://127\.0\.0\.1:[1-9][0-9]*$'
is "a display reports" "$(ask "$GET_POWER")" "$IS_ON"
is "it keeps what it is set to" "$(ask "$POWER_OFF $GET_POWER")" "$COMPLETED $IS_OFF"
is "its neighbour is unchanged" "$(ask 'A6 02 00 00 00 03 01 19 BF')" '21 02 00 00 04 01 19 02 3D'
is "a broadcast is obeyed in silence" "$(ask "A6 00 00 00 00 04 01 18 02 B9 $GET_POWER")" "$IS_ON"
is "a wrong ID gets silence" "$(ask 'A6 03 00 00 00 03 01 19 BE')" ''
is "101 is above the limit" "$(ask 'A6 01 00 00 00 05 01 44 65 00 82')" '21 01 00 00 04 01 00 01 24'
is "an unknown Get is cancelled" "$(ask 'A6 01 00 00 00 03 01 C0 65')" "$CANCELLED"
is "a value that is not applicable is cancelled" "$(ask 'A6 01 00 00 00 04 01 34 02 94')" "$CANCELLED"
is "a bad checksum gets status 04" "$(ask 'A6 01 00 00 00 03 01 19 00')" '21 01 00 00 04 01 00 04 21'
ok "the log has the request" grep -qx "rx $POWER_OFF" "$TMP/log"
ok "the log has the bad bytes" grep -qx 'bad A6 01 00 00 00 03 01 19 00' "$TMP/log"
control 'offline 1'
is "a display can be taken off the chain" "$(ask "$GET_POWER")" ''
control 'online 1'
control 'drop 1'
is "a fault can be set while running" "$(ask "$GET_POWER $GET_POWER")" "$IS_ON"

tcp iiyama-lh54 -i 0 --set input=0x42
is "a display with ID 0 answers, here with an unknown input" \
	"$(ask 'A6 00 00 00 00 03 01 AD 09')" '21 00 00 00 07 01 AD 42 00 01 00 C9'

tcp hitachi-ds
is "volume limits hold" "$(ask 'A6 01 00 00 00 06 01 B8 0A 4D 32 6D A6 01 00 00 00 05 01 44 00 00 E7')" \
	"$COMPLETED 21 01 00 00 04 01 00 02 27"
is "a step moves the volume" "$(ask "A6 01 00 00 00 05 01 41 01 00 E3 $GET_VOLUME")" \
	"$COMPLETED 21 01 00 00 05 01 45 33 32 60"

tcp po-5502 -i 1,16 --set temperature=-128
is "an f-frame Set is repeated in its reply" "$(say 'f01 S02 001E 62')" 'f01 A02 001E 70.'
is "display 16 is f10, and is cold" "$(say 'f10 G0F FF')" 'f10 U0F FF80 6C.'
is "an f-frame with a bad checksum gets silence" "$(say 'f01 G01 22')" ''
is "f-frames are refused by function, code and value" \
	"$(say 'f01 X01 3E' 'f01 G77 FF' 'f01 S02 0065 FF')" 'f01 e1 33.f01 e2 30.f01 e4 36.'

tcp planar-ps -i 2,7 --set hours=21356
is "Planar takes 76 and refuses 176" "$(say "802s\$076" "802s\$176" 802gb000)" '402+.402-.802rb076.'
is "Planar's hours have five digits" "$(say :07gv00000)" ':07rv21356.'
is "Planar refuses a wrong length" "$(say 902gb000)" '402-.'
is "a display moves to its new ID" "$(say 802s=005 802gb000 805gb000)" '402+.805rb076.'
is "a reset undoes settings" "$(say 805s~000 805gb000)" '405+.805rb050.'
is "the user's defaults come back" \
	"$(say 807s5011 "807s$(printf '\255')000" 807s5022 "807s$(printf '\254')000" 807gf000)" \
	'407+.407+.407+.407+.807rf011.'
control 'key 7 up'
is "a key is not passed on unasked" "$(last_sent)" '38 30 37 72 66 30 31 31 0D'
control 'set 7 remote-control pass-through'
control 'key 7 menu'
is "in pass-through it is" "$(last_sent)" '36 30 37 70 32 45 0D'

tcp planar-ps-noid --lf all
is "Planar answers without an ID, here with LF" "$(say 56001 56002)" '+._-._'

tcp popai -i 1,2
is "POPAI address 0 is answered once" "$(ask '02 00 00 01 FF 01 00 03')" '02 00 00 02 FF 01 00 03'
is "an unknown property gets the manual's NAK" "$(ask '02 00 00 01 AB 01 01 00 03')" \
	'02 00 00 03 01 02 AB 01 03'
is "so does a value out of range" "$(ask '02 00 00 01 00 01 01 02 03')" \
	'02 00 00 03 02 03 00 01 02 03'
is "a place outside the wall is refused" "$(ask '02 00 01 01 00 43 01 02 03')" \
	'02 00 01 03 02 03 00 43 02 03'
is "a bulk query brings a report for each property" \
	"$(ask '02 00 01 01 FE 01 01 02 03' | grep -o '02 00 01 02 FE 00 03' | wc -l)" 5
is "half a frame gets a NAK from every display" "$(ask '02 00 01 01')" \
	'02 00 00 03 00 00 03 02 00 00 03 00 00 03'
control 'set 2 auto-notification on'
control 'set 2 power off'
is "a change at the display is notified" "$(last_sent)" '02 00 02 04 00 01 01 00 03'
is "standby is the wrong mode for contrast" "$(ask '02 00 02 01 00 05 01 32 03')" \
	'02 00 02 03 03 03 00 05 32 03'

tcp philips
is "Philips answers with group 1" "$(ask '06 01 00 18 02 1D')" '06 01 01 00 06 00'
is "a request for a group gets silence" "$(ask '05 01 02 19 1F')" ''
is "an unknown code is not available" "$(ask '05 01 00 EE EA')" '06 01 01 00 18 1E'
tcp philips-v1
is "version 1 acknowledges" "$(ask '05 01 18 02 1E')" '05 01 00 06 02'
is "version 1 ignores the newer form" "$(ask '05 01 00 19 1D')" ''

# fault NAME REQUESTS REPLIES OPTION...
fault() {
	name=$1 requests=$2 replies=$3
	shift 3
	tcp iiyama-lh54 "$@"
	is "$name" "$(ask "$requests")" "$replies"
}

fault "an ignored request is not obeyed" "$POWER_OFF $GET_POWER" "$IS_ON" --ignore 1
fault "one whose reply is dropped is" "$POWER_OFF $GET_POWER" "$IS_OFF" --drop 1
fault "a stubborn display only acknowledges" "$POWER_OFF $GET_POWER" "$COMPLETED $IS_ON" --stubborn 1
fault "a range picks the second reply" "$GET_POWER $GET_POWER $GET_POWER" \
	"$IS_ON 21 01 00 00 04 01 19 02 BE $IS_ON" --corrupt 2-2
fault "an echo and an acknowledgement precede the report" "$GET_POWER" \
	"$GET_POWER $COMPLETED $IS_ON" --echo all --ack-first all
fault "a request can be called garbled, or be refused" "$GET_POWER $GET_POWER" \
	"21 01 00 00 04 01 00 04 21 $CANCELLED" --parse-error 1 --refuse 1
fault "a late reply is passed by the next" "$POWER_OFF $GET_POWER" "$IS_OFF $COMPLETED" --delay 2000:1
fault "a short display has one byte of volume, and wants one" \
	"$GET_VOLUME A6 01 00 00 00 05 01 44 4D 4D E7 A6 01 00 00 00 04 01 44 1E F8" \
	"21 01 00 00 04 01 45 32 52 21 01 00 00 04 01 00 04 21 $COMPLETED" --short-reports
fault "a long one has four" "$GET_VOLUME" '21 01 00 00 07 01 45 32 32 11 22 50' --long-reports
fault "a command can be unsupported" "$GET_VOLUME" "$CANCELLED" --unsupported volume
fault "power-on can be silent" "$POWER_ON $GET_POWER" '' \
	--set power=off --no-power-ack --power-silence 3600s
fault "standby can refuse all but power" "$GET_VOLUME $GET_POWER" "$CANCELLED $IS_OFF" \
	--set power=off --standby-refuses
fault "standby can hear only power-on" "$GET_POWER $POWER_ON $GET_POWER" "$COMPLETED $IS_ON" \
	--set power=off --standby-silent
fault "standby can close the connection" "$POWER_OFF $GET_POWER" "$COMPLETED" --standby-closes
fault "overlapping requests lock a display up" "$GET_POWER $GET_POWER $GET_POWER" "$IS_ON" --lock-up
is "a new connection frees it" "$(ask "$GET_POWER")" "$IS_ON"

noisy() {
	tcp iiyama-lh54 --noise 50% --garbage 30% --seed "$1"
	heard=$(ask "$(yes "$GET_POWER" | head -n 20)")
}
noisy 5
first=$heard
noisy 5
is "the same seed gives the same bytes" "$heard" "$first"
noisy 6
ok "another seed gives others" test "$heard" != "$first"

# 9 bytes each way at 1200 baud are 150 ms.
tcp iiyama-lh54 --baud 1200 --pace --split 100
before=$(ms)
is "a paced and split reply is whole" "$(ask "$GET_POWER")" "$IS_ON"
ok "it takes no less than the wire and the pause" test $(($(ms) - before)) -ge 250

start -m iiyama-lh54 --pty "$TMP/port" --strict-speed
is "the ready line is the link" "$device" "$TMP/port"
for client in first second third; do
	run signagectl -d "$device" -m iiyama-lh54 --timeout 30000 get power
	is "the $client client of a pty is served" "$out" on
done
run signage-sim -m popai --pty "$TMP/port"
is "a link that is in use is left alone" "$status" 5
stty -F "$device" 4800
: >"$TMP/log"
bytes "$GET_POWER" >"$device"
wait_until grep -q '^rx' "$TMP/log"
control 'online 1'
is "a client at the wrong speed is not heard" "$(last_sent)" ''
ok "SIGTERM ends it cleanly" stop "$sim"
ok "its link and FIFO are gone" test ! -L "$TMP/port" -a ! -e "$TMP/control"

spawn socat "PTY,link=$TMP/a,rawer" "PTY,link=$TMP/b,rawer"
cable=$pid
wait_until test -e "$TMP/a" -a -e "$TMP/b"
sim=
start -m popai --device "$TMP/a"
run signagectl -d "$TMP/b" -m popai --timeout 30000 get power
is "a serial port is served" "$out" on
stop "$cable"
reap "$sim"
is "losing it gives status 5" $? 5

for words in '--tcp 0' '-m popai' '-m popai --tcp 0 --pty x' '-m planar-ps -i 99 --tcp 0' \
	'-m popai --tcp 0 --drop some' '-m popai --tcp 0 --set volume=900' '-m popai --tcp 0 -i all'; do
	# shellcheck disable=SC2086 # several words
	run signage-sim $words
	is "'$words' is bad usage" "$status:$out" 2:
done
done_testing
