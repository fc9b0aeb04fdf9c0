#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The manual's example programs, on the shared library.

. tests/scripts/tap.sh
. tests/examples/rig.sh

export LD_LIBRARY_PATH="$B/lib"
examples=$B/Documentation/examples

spawn signage-sim -m iiyama-lh54 -i 1-3 --pty "$TMP/port" >/dev/null
wait_until test -e "$TMP/port" || bail_out "no simulator"
signagectl -d "$TMP/port" -m iiyama-lh54 -i 1-3 set power off >/dev/null

ok "power-on succeeds" "$examples/power-on" "$TMP/port" iiyama-lh54

run "$examples/sweep" "$TMP/port" iiyama-lh54
is "sweep finds that display on, and the others off" "$(echo "$out" | sort | head -3 | xargs)" \
	"1: on 2: off 3: off"
like "sweep explains the missing display" "$out" "^4: no reply"

check_rig_example rig.c "$examples/rig"
check_rig_example rig.py tests/python/python Documentation/examples/rig.py

run "$examples/power-on" "$TMP/nothing" iiyama-lh54
is "power-on fails without a device" "$status $err" "1 $TMP/nothing: No such file or directory"

done_testing
