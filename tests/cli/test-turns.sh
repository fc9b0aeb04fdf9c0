#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Programs take turns on a bare tty and on a TCP display.

. tests/cli/ctl.sh

timeout=30s

patient() {
	signagectl -d "$dev" -m "$model" --timeout "$timeout" "$@"
}

# worker ID: sets and reads its own display, and prints a line for each wrong or failed result.
worker() {
	for value in 1 2 3; do
		patient -i "$1" set volume "$1$value" ||
			echo "$1: set failed"
		patient -i "$1" set picture-format full 2>/dev/null
		[ $? = 3 ] || echo "$1: a refusal was lost"
		[ "$(patient -i "$1" get volume)" = "$1$value" ] ||
			echo "$1: wrong volume"
	done
}

watch() {
	: >"$TMP/seen"
	spawn signagectl -d "$dev" -m "$model" --timeout "$timeout" watch "$@" >>"$TMP/seen" 2>&1
	watcher=$pid
	wait_until has_lines "$TMP/seen" 'status ok'
}

crowd() {
	watch -i 5 --interval 20ms
	workers=
	for id in 1 2 3 4; do
		spawn worker $id >"$TMP/worker$id" 2>&1
		workers="$workers $pid"
	done
	for each in $workers; do
		reap "$each"
	done
	tell set 5 power off
	wait_until has_lines "$TMP/seen" ' power off$'
	stop "$watcher"
	is "$1: five programs get right answers" \
		"$(cat "$TMP"/worker?)$(grep status "$TMP/seen" | cut -d ' ' -f 2-)" "5 status ok"
}

pty iiyama-lh54 -i 1-5 --unsupported picture-format --delay 3 --lock-up
crowd "a bare tty"
for clients in wait refuse drop-first reply-all reply-oldest; do
	tcp iiyama-lh54 -i 1-5 --unsupported picture-format --delay 3 --clients $clients
	# A request on a connection that is turned away is lost, and all wait for its timeout.
	[ $clients != refuse ] || timeout=2s
	crowd "--clients $clients"
	timeout=30s
done

pty iiyama-lh54 --delay 20
check_packed_race 3

tcp iiyama-lh54 --clients wait
watch --interval 1h
ok "an idle watch closes its connection" wait_until has_lines "$log" '^close'
stop "$watcher"

for transport in pty tcp; do
	$transport popai --set auto-notification=on
	watch --interval 1h
	ctl set volume 7
	is "$transport: a listener lets another program in" "$status" 0
	heard() {
		count=$((count % 50 + 11))
		tell set 1 volume $count
		has_lines "$TMP/seen" ' volume [1-6][0-9]$'
	}
	count=0
	ok "and listens again afterwards" wait_until heard
	stop "$watcher"
done

# queued COUNT: so many programs wait behind the holder of the current TCP display.
queued() {
	[ "$(grep -c "@signage/127.0.0.1/${dev##*:}/turn" /proc/net/unix)" -gt "$1" ]
}

tcp iiyama-lh54 --ignore 1 --clients wait
spawn signagectl -d "$dev" -m "$model" --timeout 60s get power
holder=$pid
wait_until has_lines "$log" '^rx'
forget
for id in 1 2 3; do
	spawn signagectl -d "$dev" -m "$model" --timeout 30s set input hdmi$id
	wait_until queued $id
	[ $id != 2 ] || kill -KILL "$pid"
done
kill -KILL "$holder"
reap "$pid"
is "a killed holder frees the line" "$?" 0
wait_until has_lines "$log" '^rx' 2
is "and a program that was killed while it waited sends nothing" \
	"$(received | grep -c ' AC 06 ')" 0

tcp iiyama-lh54 --delay 3000:1 --clients wait
spawn signagectl -d "$dev" -m "$model" --timeout 30s get power >/dev/null
wait_until has_lines "$log" '^rx'
for value in 1 2 3 4; do
	spawn signagectl -d "$dev" -m "$model" --timeout 30s raw "A6 01 00 00 00 04 01 3A 0$value xx" \
		>/dev/null
	wait_until queued $value
done
reap "$pid"
is "programs are served in the order of asking" \
	"$(received | sed -n 's/.* 3A \(..\) ..$/\1/p' | xargs)" "01 02 03 04"

pty iiyama-lh54 --unsupported picture-format --delay 2500
spawn signagectl -d "$dev" -m "$model" --timeout 1500 --retries 0 set power on 2>/dev/null
wait_until has_lines "$log" '^rx'
ctl set picture-format full
is "an acknowledgment that is owed to one program confirms nothing for the next" "$status" 3

tcp iiyama-lh54 --clients wait
spawn socat -u "TCP:${dev#tcp://}" /dev/null
foreigner=$pid
wait_until has_lines "$log" '^connect'
hasty set power off
fails "a display that another program holds is named as a cause" 4 'not sent.*another program'
hasty get power
fails "also for a read" 4 'other controller'
stop "$foreigner"
ctl get power
gives "the command that failed is not carried out later" 0 on

pty iiyama-lh54
spawn flock -F "$dev" sh -c ": >'$TMP/locked'; exec sleep 600"
wait_until test -e "$TMP/locked"
ctl get power
fails "a program that takes no turns is waited for briefly, and named" 5 'busy: another program'

done_testing
