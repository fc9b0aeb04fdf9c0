#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# keys, from a simulated remote control to the kernel's /dev/input/eventN.

. tests/cli/ctl.sh

# start_keys OPTION...: sets $keys, and copies its events to a file.
start_keys() {
	: >"$TMP/input"
	spawn signagectl -d "$dev" -m "$model" --timeout 30s keys "$@" >>"$TMP/input" 2>"$TMP/said"
	keys=$pid
	wait_until test -s "$TMP/input" || bail_out "no input device: $(cat "$TMP/said")"
	input=$(grep -o '/dev/input/event[0-9]*' "$TMP/input")
	exec 3<"$input"
	: >"$TMP/events"
	cat <&3 >>"$TMP/events" 2>/dev/null &
	exec 3<&-
}

# events: TYPE:CODE:VALUE of each. They follow 16 bytes of time.
events() {
	od -An -v -w24 -tu2 "$TMP/events" | awk '{ print $9 ":" $10 ":" $11 }' | xargs
}

# taps CODE...: the events of pressing and releasing each.
taps() {
	for code; do
		echo "1:$code:1 0:0:0 1:$code:0 0:0:0"
	done | xargs
}

has_taps() {
	[ "$(wc -c <"$TMP/events")" -ge $(($1 * 4 * 24)) ]
}

modprobe -a uinput evdev 2>/dev/null
sim planar-ps -i 1,2 --set remote-control=off --device "${SIGNAGE_TEST_UART#*:}"
attach "${SIGNAGE_TEST_UART%:*}" -m planar-ps

mv /dev/uinput /dev/uinput.away
ctl keys
fails "without uinput it says what to do" 1 'modprobe uinput'
mv /dev/uinput.away /dev/uinput
run su nobody -c "$(command -v signagectl) -d $dev -m $model keys"
fails "and without access to it" 1 'uinput: Permission denied'
is "in both cases the display is left alone" "$(received)" ''

start_keys
ctl get remote-control
gives "the remote is in pass-through, and the port is still shared" 0 pass-through
is "the device has a name" "$(cat "/sys/class/input/${input##*/}/device/name")" 'signage remote'
# The manual's codes in its order, each as "3", two digits and CR
for code in 0C 0F 10 11 20 21 0D 0A 2E 12 28 4B 39 38 37 70; do
	printf '3%s\r' $code
done | od -An -v -tx1 | xargs >"$TMP/hex"
tell send "$(cut -c 1-95 "$TMP/hex")"
wait_until has_taps 8
tell send "$(cut -c 97- "$TMP/hex")"
wait_until has_taps 16
# DISPLAYTOGGLE ESC VOLUMEUP VOLUMEDOWN UP DOWN MUTE ENTER MENU INFO VIDEO_NEXT PROG1 PC PROG2
# VIDEO PROG3, from <linux/input-event-codes.h>
all=$(taps 431 1 115 114 103 108 113 28 139 358 241 148 376 149 393 202)
is "every key of the manual is pressed and released" "$(events)" "$all"
tell send 36 30 32 70 32 45 0D 33 39 39 0D
tell key 1 up
wait_until has_taps 17
is "a key with our ID counts; another display's and an unknown one do not" "$(events)" \
	"$all $(taps 103)"
like "the unknown one is reported" "$(cat "$TMP/said")" 'remote key 153 is not in the manual'
ok "SIGTERM ends it" stop "$keys"
ctl get remote-control
gives "with the mode that it found" 0 off
ok "and the input device gone" test ! -e "$input"

for signal in INT HUP; do
	ctl -i 2 set remote-control on
	start_keys -i 2 --json
	kill -$signal "$keys"
	reap "$keys"
	ended=$?
	ctl -i 2 get remote-control
	is "SIG$signal puts the mode back too" "$ended $out" '0 on'
done
is "JSON names the node" "$(cat "$TMP/input")" \
	"{\"status\":\"ok\",\"error\":null,\"input\":\"$input\"}"

start_keys
tell refuse all
stop "$keys"
like "a mode that cannot be put back is a failure" "$? $(cat "$TMP/said")" \
	'^3 .*cannot set remote-control back to off'
tell refuse 0
ctl set remote-control on
tell drop 2-2
run signagectl -d "$dev" -m "$model" --timeout 1s --retries 0 keys
ended=$status
ctl get remote-control
is "pass-through that was obeyed but not confirmed is undone" "$ended $out" '4 on'

start_keys
stop "$attacher"
reap "$keys"
is "it ends with status 5 when its port goes" $? 5
stop "$sim"

pty planar-ps-noid
start_keys
like "a model that cannot be read says what is assumed" "$(cat "$TMP/said")" 'assumed to be on'
tell key 1 menu
wait_until has_taps 1
is "its keys arrive, without the module too" "$(events)" "$(taps 139)"
stop "$keys"
is "and it gets pass-through, then on" "$(received)" \
	"$(lines '35 42 30 30 32 0D' '35 42 30 30 31 0D')"
stop "$sim"

done_testing
