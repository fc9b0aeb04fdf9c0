#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Progress, Ctrl-C and the width of tables.

. tests/cli/ctl.sh

# shown COLUMNS REGEX ARGUMENT...: on a terminal, with Ctrl-C once it shows REGEX.
shown() {
	columns=$1 until=$2
	shift 2
	run python3 tests/cli/terminal.py "$columns" "$until" signagectl "$@"
}

# fits NAME COLUMNS
fits() {
	is "$1" "$status $(($(printf '%s\n' "$out" | LC_ALL=C.UTF-8 wc -L) <= $2))" "0 1" ||
		diag "$out"
}

tcp planar-ps -i 1-3 --set power=off
set -- -d "$dev" -m "$model" --timeout 30s
shown 80 '1 of 3 displays done' "$@" -i 1-3 set power on --stagger 600s
finds "--stagger shows progress, and Ctrl-C the results so far" 130 \
	'1 ok 2 interrupted 3 interrupted .*display 3 .*nothing was changed'
is "no other display was reached" "$(received | cut -c 7-8 | xargs)" 31
shown 80 '1 of 3' "$@" -i 1-3 set power on --stagger 600s --wait
finds "what is only acknowledged is not called confirmed" 130 \
	'1 interrupted .*display 1 [^;]*; it was acknowledged, but is not confirmed'

tcp planar-ps --ignore 2-99
spawn signagectl -d "$dev" -m "$model" --timeout 60s --json set volume 3 mute on \
	>"$TMP/json" 2>"$TMP/messages"
wait_until has_lines "$log" 'fault ignore'
stop "$pid"
is "SIGTERM gives what was set, and still ends the program" \
	"$? $(jq -c '.displays[0] | [.status, .values, .error]' "$TMP/json")" \
	'143 ["interrupted",{"volume":3,"mute":null},"interrupted after volume 3; the rest may have been sent"]'
is "a pipe gets no progress" "$(grep -c 'displays done' "$TMP/messages")" 0

lines '[signage-settings]' 'version = 1' 'model = planar-ps' '[settings]' 'volume = 3' \
	>"$TMP/settings"
tcp planar-ps --ignore 3-99
spawn signagectl -d "$dev" -m "$model" --timeout 60s apply "$TMP/settings" >"$TMP/table" 2>&1
wait_until has_lines "$log" 'fault ignore'
stop "$pid"
like "an interrupted apply lists what it changed" "$(cat "$TMP/table")" '^1 +ok +volume +50 +3$'
like "and says that this is not read back" "$(cat "$TMP/table")" 'changes were made, and are not read'
shown 80 'reading: 0 of 1' -d "$dev" -m "$model" --timeout 60s apply "$TMP/settings"
finds "apply shows progress" 130 'reading: 0 of 1 .*interrupted'
shown 80 'displays done' -d "$dev" -m "$model" --timeout 60s save "$TMP/saved"
is "an interrupted save writes nothing" "$status $(find "$TMP" -name 'saved*')" "130 "
shown 80 '' -d "$dev" -m "$model" --timeout 30 doctor
finds "doctor says what it waits for" 4 "asking 1 display on $dev"
unlike "and folds its advice" "$(echo "$out" | grep -v '^signagectl:')" '.{81}'

tcp planar-ps -i 1,2
lines '[defaults]' "device = $dev" 'model = planar-ps' '[a]' 'label = Café gauche' \
	'[b]' 'id = 2' 'label = 大堂' >"$TMP/rig"
set -- -r "$TMP/rig" --timeout 30s get power input volume brightness contrast sharpness mute
shown 50 '' "$@"
fits "a wide table fits the terminal" 50
finds "in blocks that lose no column" 0 'DISPLAY LABEL STATUS POWER .* DISPLAY .*MUTE'
like "wide characters keep columns aligned" "$out" '^b {8}大堂 {9}ok '
run signagectl "$@"
is "a pipe gets one line for each display" "$(echo "$out" | wc -l)" 3
shown 80 '' -m philips properties
fits "long cells are folded" 80

done_testing
