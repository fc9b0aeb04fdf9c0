# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
#
# Sourced after tap.sh: what the manual's rig programs must do, in any language.

# check_rig_example NAME COMMAND...
check_rig_example() {
	example=$1 folder=$(mktemp -d -p "$TMP")
	shift
	spawn signage-sim -m iiyama-lh54 -i 1-2 --set power=off --pty "$folder/port" \
		--control "$folder/control" >"$folder/ready"
	# shellcheck disable=SC2154 # set by spawn
	example_sim=$pid
	wait_until test -s "$folder/ready" || bail_out "no simulator"
	printf '%s\n' '[defaults]' "device = $folder/port" 'model = iiyama-lh54' '[door]' \
		'groups = lobby' '[store]' 'id = 2' >"$folder/rig.ini"

	spawn "$@" "$folder/rig.ini" >"$folder/seen"
	wait_until grep -q '^store: input' "$folder/seen"
	is "$example switches its group on, and prints what it finds" \
		"$(grep power "$folder/seen" | sort | xargs)" "door: power is on store: power is off"
	echo 'set 2 power on' >"$folder/control"
	ok "$example then prints what changes" wait_until grep -q '^store: power is on' "$folder/seen"
	stop "$pid"
	stop "$example_sim"
}
