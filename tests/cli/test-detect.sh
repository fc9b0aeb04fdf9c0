#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# detect. Most of a search is waiting, so the searches run side by side.

. tests/cli/ctl.sh

# search NAME OPTION...: starts one on the current displays.
search() {
	name=$1
	shift
	ln -s "$log" "$TMP/$name.log"
	spawn signagectl -d "$dev" detect "$@" >"$TMP/$name.out" 2>"$TMP/$name.err"
	echo "$pid" >"$TMP/$name.pid"
}

# result NAME: waits for it, and makes it the last run.
result() {
	reap "$(cat "$TMP/$1.pid")"
	status=$?
	out=$(cat "$TMP/$1.out")
	err=$(cat "$TMP/$1.err")
	log=$TMP/$1.log
}

found() {
	echo "$status $(json '[.models, .baud, [.displays[].id]] | flatten | join(" ")')"
}

for name in po-5502 planar-ps popai philips philips-v1; do
	pty "$name" -i 1,3 --strict-speed
	search "$name" --json
done
pty hitachi-ds -i 1,2,17,20 -s 115200 --strict-speed --set model=DS55MU01
stty -F "$dev" 2400
fast=$dev
search fast
pty planar-ps
search anyspeed --json
tcp planar-ps -i 7
search seven --json
tcp iiyama-lh54 -i 0
search zero -m iiyama-lh54 --json
pty iiyama-lh54 --delay 300
search slow -i 1 --json
pty popai -i 300,301
search narrow -m popai -i 299-301 -s 19200 --json
pty iiyama-lh54 --echo all --drop all
search echo -i 1 -s 9600

tcp iiyama-lh54 -i 1,2 --delay 120
search tardy --json
pty iiyama-lh54 -i 1-3 --drop 4-4
search lossy --json
pty iiyama-lh54 --drop 1 --strict-speed
search unlucky -m iiyama-lh54 --json
scripted 'A6 .. 00 00 00 03 01 19 ..=21 01 00 00 04 01 19 02 3E'
search selfish -m iiyama-lh54 --json

pty planar-ps-noid
stty -F "$dev" 2400
search stopped
wait_until has_lines "$TMP/stopped.err" 4800
kill -TERM "$pid"
result stopped
fails "a signal ends the search" 1 interrupted
is "and the speed is put back" "$(stty -F "$dev" speed)" 2400
ctl detect
fails "a model with no query cannot be detected" 2 'has no query'

for case in 'po-5502 4800' 'planar-ps 9600' 'popai 9600' 'philips 9600' 'philips-v1 9600'; do
	result "${case% *}"
	is "${case% *} is found, with its speed and IDs" "$(found)" \
		"0 $(echo "$case" | sed 's/^philips /&philips-v187 philips-fd /') 1 3"
	is "${case% *} was only asked" \
		"$(received | signagectl decode | sed 's/.*: get .*/get/' | sort -u)" get
done

result fast
like "progress goes to standard error" "$err" 'trying sicp at 115200 baud'
like "models that cannot be told apart are named" "$out" '^# model = hitachi-ds$'
like "the display's own label is shown" "$out" '^# .*DS55MU01$'
is "the speed is put back afterwards" "$(stty -F "$fast" speed)" 2400
run signagectl -r "$TMP/fast.out" --timeout 30s get power
gives "what detect prints works as a rig file" 0 "$(lines 'DISPLAY STATUS POWER' \
	'display-1 ok on' 'display-2 ok on' 'display-17 ok on' 'display-20 ok on')"

result anyspeed
is "a port that works at any speed gets the model's own" "$(found)" "0 planar-ps 9600 1"
result seven
is "a display on TCP whose ID is not 1 is found" "$(found)" "0 planar-ps  7"
result zero
is "a display that is set to ID 0 is found" "$(found)" "0 iiyama-lh54  0"
result slow
is "a slow display is found" "$(found)" "0 iiyama-lh54 hitachi-ds 9600 1"
result narrow
is "-m, -i and -s narrow the search" "$(found) $(received | cut -c 4-8 | sort -u | xargs)" \
	"0 popai 19200 300 301 01 2B 01 2C 01 2D"
result tardy
is "so are displays on TCP whose replies come late" "$(found)" "0 iiyama-lh54 hitachi-ds  1 2"
result lossy
is "one lost reply leaves no display out" "$(found) $(grep -c '^fault drop' "$log")" \
	"0 iiyama-lh54 hitachi-ds 9600 1 2 3 1"
result unlucky
is "nor does it hide the only one" "$(found)" "0 iiyama-lh54 9600 1"
result selfish
is "a display that answers every ID as 1 is found once" "$(found)" "0 iiyama-lh54  1"
result "echo"
fails "an echo is no display, and the message says what cannot be found" 4 \
	'no display answered.*planar-ps-noid'

stop "$sim"
tcp popai
stop "$sim"
run signagectl -d "$dev" detect
fails "a refused connection is a device failure" 5 'cannot connect'

done_testing
