#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Displays and links that are slower than the defaults expect, without the module.

. tests/cli/ctl.sh

# plain ARGUMENT...: with the default timeout and retries
plain() {
	run signagectl -d "$dev" -m "$model" "$@"
}

# The least time between two requests in the log, in ms
least_gap() {
	awk '$2 == "rx" { if (last && (!least || $1 - last < least)) least = $1 - last; last = $1 }
	     END { printf "%d", least / 1000000 }' "$log"
}

for transport in pty tcp; do
	$transport philips --delay 800 --unsupported freeze \
		--set model=M1 --set firmware=F2 --set build-date=D3
	plain get model firmware build-date
	gives "$transport: at 800 ms, each value comes under its own name" 0 \
		"$(lines 'model M1' 'firmware F2' 'build-date D3')"
	plain set mute on freeze on
	fails "$transport: and a refusal is not taken for success" 3 'freeze: refused'
	stop "$sim"

	$transport philips --delay 900
	plain 'do' volume-up
	is "$transport: what is unsafe to repeat waits, and is sent once" \
		"$status $(received)" "0 07 01 00 41 01 02 44"
	spawn signagectl -d "$dev" -m "$model" watch power --interval 2s >"$TMP/watch"
	ok "$transport: watch learns that the display is slow" \
		wait_until has_lines "$TMP/watch" 'power +on'
	stop "$pid"
	stop "$sim"

	$transport philips --split 130:all
	plain --timeout 30s get power
	gives "$transport: a reply may pause for longer than the byte timeout" 0 on
	stop "$sim"

	$transport philips --split 5s:all
	plain --timeout 2s --retries 0 --byte-timeout 30s get power
	gives "$transport: --byte-timeout lets it end after the reply timeout" 0 on
	stop "$sim"

	$transport philips --timestamps
	ctl --gap 200 get power mute freeze
	ok "$transport: --gap separates the exchanges" test "$(least_gap)" -ge 200
	stop "$sim"
done

pty po-5502 --timestamps
ctl get power volume mute
ok "a model's own gap separates the exchanges" test "$(least_gap)" -ge 50
pty hitachi-ds --timestamps
before=$(date +%s%N)
ctl -i all set power on input hdmi1
ok "a display gets its time after each frame that it does not acknowledge" \
	test $((($(date +%s%N) - before) / 1000000)) -ge 1000
is "and both are sent" "$status $(grep -c ' rx A6 00 ' "$log")" "0 2"

tcp philips --delay 2s:1 --timestamps
rig() {
	lines '[defaults]' "device = $dev" 'model = philips' "$@" >"$TMP/rig.ini"
}
rig 'timeout = 30s' 'gap = 300' '[left]' '[right]' 'id = 2' 'timeout = 20' 'retries = 4'
run signagectl -r "$TMP/rig.ini" -t left get power
is "a rig gives a display its timeout" "$status $out $(grep -c ' rx ' "$log")" "0 on 1"
run signagectl -r "$TMP/rig.ini" -t right get power
fails "and its retries" 4 'after 5 tries'
run signagectl -r "$TMP/rig.ini" -t right --retries 1 get power
fails "an option goes before the rig" 4 'after 2 tries'
: >"$log"
run signagectl -r "$TMP/rig.ini" -t left get power mute
ok "a rig gives a port its gap" test "$(least_gap)" -ge 300

for bad in 'timeout = 0' 'retries = 11' 'byte-timeout = soon' 'gap = 61s'; do
	rig '[left]' "$bad"
	run signagectl -r "$TMP/rig.ini" get power
	fails "$bad is refused, with its line" 2 "rig.ini:5: ${bad%% *} "
done

done_testing
