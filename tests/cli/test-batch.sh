#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Displays that cannot take a command, and the repeats of --stagger.

. tests/cli/ctl.sh

rig() {
	run signagectl -r "$TMP/rig" --timeout 30s "$@"
}

# Whether 0.2 s lie between one display's first "power on" from the Nth on, and the next one's.
# The simulator may log a frame late, but the next one waits for its reply.
spaced() {
	awk -v from="$1" '$2 == "rx" && $6 == "73" && ++count >= from && !seen[$5]++ {
		if (last) printf "%d", ($1 - last >= 2e8); last = $1 }' "$log"
}

tcp hitachi-ds -i 1,2
lines '[h1]' "device = $dev" 'model = hitachi-ds' '[h2]' "device = $dev" 'model = hitachi-ds' \
	'id = 2' >"$TMP/rig"
other_log=$log
tcp planar-ps-noid
lines '[blind]' "device = $dev" 'model = planar-ps-noid' >>"$TMP/rig"
tcp planar-ps
lines '[p]' "device = $dev" 'model = planar-ps' >>"$TMP/rig"

rig set power on mute off
fails "every display that cannot take a command is named" 2 'h1: .*h2: .*--skip-unsupported'
is "and nothing is sent" "$(received)" ""
rig -t h1,h2,p set power on mute on --skip-unsupported
gives "--skip-unsupported passes over them" 0 \
	"$(lines 'DISPLAY STATUS' 'h1 skipped' 'h2 skipped' 'p ok')"
fails "and says why" 0 'h1 is skipped: .*mute.*h2 is skipped'
rig -t blind,p set power on --wait --stagger 1ms --skip-unsupported
gives "also over one that cannot confirm" 0 "$(lines 'DISPLAY STATUS' 'blind skipped' 'p ok')"
rig set mtue on --skip-unsupported
is "what no display takes is still a mistake" "$status" 2
lines '[signage-settings]' 'version = 1' 'model = planar-ps' '[settings]' 'volume = 3' \
	'wall-rows = 1' >"$TMP/settings"
rig apply "$TMP/settings"
fails "apply names every display of another model" 2 'h1: .*h2: .*blind: '
rig -t h1,p apply "$TMP/settings" --skip-unsupported
finds "and can pass over them" 0 'h1 skipped - - - p ok volume 50 3'
is "a skipped display gets no part of a command" "$(grep -c '^rx' "$other_log")" 0

tcp planar-ps -i 1-3 --set power=off --ignore 3 --timestamps
run signagectl -d "$dev" -m "$model" -i 1-3 --retries 0 --timeout 300 set power on --stagger 400 \
	--wait
is "repeats after silence are staggered" "$status $(spaced 4)" "0 11" || diag "$(cat "$log")"
tcp planar-ps -i 1-3 --set power=off --stubborn 3 --timestamps
ctl -i 1-3 set power on --stagger 200 --wait
is "so are those after an empty acknowledgment" "$status $(spaced 4)" "0 11"
tcp planar-ps -i 1,2 --set power=off --stubborn all
ctl -i 1,2 set power on --stagger 1ms --wait=100ms
fails "a display that never changes fails" 3 'display 2 .*not confirmed within 0.1 s: .*kept off'
tcp planar-ps --unsupported mute
ctl set volume 3 mute on --stagger 1ms --wait=300ms --json
is "and fails only in what did not change" \
	"$status $(json '.displays[0] | [.values.volume, .failures.mute.status]')" '3 [3,"refused"]'
tcp planar-ps --stubborn all
ctl set volume 3 mute on --stagger 1ms --wait=300ms --json
like "each value that is kept has its own cause" "$(echo "$out" | jq -r '.. | .mute?.error? // empty')" \
	'accepted mute on but kept off'
tcp planar-ps --ignore 2-999
run signagectl -d "$dev" -m "$model" --timeout 1s --retries 0 set power off --stagger 1ms --wait
fails "one that acknowledges standby and falls silent does not" 0 'acknowledged, but .* in standby'
tcp planar-ps --stubborn 1 --standby-silent
run signagectl -d "$dev" -m "$model" --timeout 300 set volume 3 power off --stagger 1ms --wait
is "what goes ahead of standby is confirmed first" "$status $(received | grep -c '^38 30 31 73 35')" '0 2'
tcp planar-ps -i 1-3 --set power=off --standby-silent --stubborn 3 --timestamps
run signagectl -d "$dev" -m "$model" -i 1-3 --retries 0 --timeout 300 set power on --stagger 400 \
	--wait
is "repeats to displays that are silent in standby are staggered" "$status $(spaced 4)" "0 11"

tcp po-5502
ctl set id 5 --force --wait
alone=$(received)
tcp po-5502
ctl set id 5 --force --wait --stagger 1ms
is "--stagger with --wait does not repeat a change of ID" "$status $(received)" "0 $alone"

done_testing
