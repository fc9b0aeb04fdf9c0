#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# watch.

. tests/cli/ctl.sh

seen=$TMP/seen

watch() {
	spawn signagectl -d "$dev" -m "$model" watch "$@" >"$seen" 2>"$TMP/messages"
	watcher=$pid
}

# shows NAME REGEX [COUNT]
shows() {
	ok "$1" wait_until has_lines "$seen" "$2" "${3:-1}" || diag "$(cat "$seen" "$TMP/messages")"
}

tcp iiyama-lh54 -i 1,2 --set input=vga
watch -i 1,2 --interval 20 --timeout 30s power volume
wait_until has_lines "$log" '^tx' 20
tell set 2 volume 9
shows "a change is printed with its time and display" '^[-0-9]{10}T[0-9:.]{15}Z 2 volume 9$'
forget
wait_until has_lines "$log" '^tx' 20
is "the first values are printed once, and then only changes" "$(cut -d ' ' -f 2- "$seen" | sort)" \
	"$(lines '1 power on' '1 status ok' '1 volume 50' '2 power on' '2 status ok' '2 volume 50' \
		'2 volume 9')"
tell close
tell set 1 power off
shows "polling goes on after the connection is closed" ' 1 power off$'
ok "watch ends cleanly on a signal" stop "$watcher"

pty iiyama-lh54 -i 1,2
tell offline 2
watch -i 1,2 --interval 20 --timeout 200 --json power
shows "a dead display is reported" '"id":2,.*"event":"status",.*"status":"no-reply"'
wait_until has_lines "$log" '^rx A6 01' 60
ok "and polled less often than a live one" test "$(received | grep -c '^A6 02')" -lt 20
tell online 2
shows "until it answers again" '"id":2,.*"property":"power","value":"on"'
stop "$sim"
shows "a device that goes away is reported" '"id":1,.*"status":"no-device"'
sim iiyama-lh54 -i 1,2 --pty "$dev" --set power=off
shows "and opened again when it is back" '"id":1,.*"value":"off"'
stop "$watcher"
is "every JSON line has the same keys" "$(jq -c keys_unsorted "$seen" | sort -u)" \
	'["name","device","model","id","time","event","property","value","status","error"]'

spawn nohup signagectl -d "$dev" -m "$model" watch --interval 20 volume >"$seen" 2>&1 </dev/null
wait_until has_lines "$seen" ' volume 50$'
kill -HUP "$pid"
tell set 1 volume 3
shows "under nohup, a hangup does not end it" ' volume 3$'
stop "$pid"

tcp iiyama-lh54 --ignore 1
watch --interval 20ms --timeout 2s power
wait_until has_lines "$seen" ' power on$'
is "one missed poll is not reported" "$(grep -c 'fault ignore' "$log") $(grep -c no-reply "$seen")" \
	"1 0"
stop "$watcher"

pty popai -i 5 --set auto-notification=on
watch -i 5 --interval 3600s --timeout 30s
wait_until has_lines "$seen" ' 5 input '
tell set 5 volume 31
shows "a notification is printed without a poll" ' 5 volume 31$'
tell send 02 00 00 04 00 01 01 00 03
shows "one from address 0 goes to the port's only display" ' 5 power off$'
stop "$watcher"

pty planar-ps-noid
watch --interval 20
wait_until has_lines "$seen" ' status '
tell send 33 32 45 0D 33 32 45 0D
shows "a remote key is printed each time it is pressed" ' remote-key menu$' 2
stop "$sim"
shows "a port that is only listened to is missed when it goes" ' status no-device$'
sim planar-ps-noid --pty "$dev"
wait_until has_lines "$seen" ' status skipped$' 2
tell send 33 32 31 0D
shows "and heard again when it is back" ' remote-key down$'
stop "$watcher"

done_testing
