#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The manual's example programs, on the shared library.

. tests/scripts/tap.sh

export LD_LIBRARY_PATH="$B/lib"
examples=$B/Documentation/examples

mkfifo "$TMP/control"
spawn signage-sim -m iiyama-lh54 -i 1-3 --pty "$TMP/port" --control "$TMP/control" >/dev/null
wait_until test -e "$TMP/port" || bail_out "no simulator"
signagectl -d "$TMP/port" -m iiyama-lh54 -i 1-3 set power off >/dev/null

ok "power-on succeeds" "$examples/power-on" "$TMP/port" iiyama-lh54

run "$examples/sweep" "$TMP/port" iiyama-lh54
is "sweep finds that display on, and the others off" "$(echo "$out" | sort | head -3 | xargs)" \
	"1: on 2: off 3: off"
like "sweep explains the missing display" "$out" "^4: no reply"

printf '%s\n' '[defaults]' "device = $TMP/port" 'model = iiyama-lh54' '[left]' '[right]' 'id = 2' \
	'groups = lobby' '[store]' 'id = 3' >"$TMP/rig.ini"
spawn "$examples/rig" "$TMP/rig.ini" >"$TMP/seen"
wait_until grep -q '^store: input' "$TMP/seen"
is "rig switches its group on, and prints what it finds" "$(grep power "$TMP/seen" | sort | xargs)" \
	"left: power is on right: power is on store: power is off"
echo 'set 3 power on' >"$TMP/control"
ok "and then what changes" wait_until grep -q '^store: power is on' "$TMP/seen"
stop "$pid"

run "$examples/power-on" "$TMP/nothing" iiyama-lh54
is "power-on fails without a device" "$status $err" "1 $TMP/nothing: No such file or directory"

done_testing
