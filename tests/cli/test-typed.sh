#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Times, addresses and rig files that may not mean what was intended.

. tests/cli/ctl.sh

# rig LINE...: reads the power of a rig that starts with the current displays as defaults.
rig() {
	lines '[defaults]' "device = $dev" "model = $model" "$@" >"$TMP/rig"
	run signagectl -r "$TMP/rig" --timeout 30s --json get power
}

tcp planar-ps -i 1,2
ctl -i 1,2 set power on --stagger 2
fails "a small bare time stays milliseconds, with a warning" 0 'warning: --stagger 2 is 2 ms.*2s'
ctl set power on --wait=60
like "so does a wait" "$err" 'warning: --wait 60 is 60 ms'
ctl -i 1,2 set power on --stagger 0.01s --wait=1m --gap 2ms
is "fractions and minutes work, and a unit draws no warning" "$status $err" "0 "
rig '[a]' 'timeout = 2'
fails "a rig's time draws the warning, with its line" 0 'warning: .*rig:5: timeout 2 is 2 ms'

rig 'groups = "video wall"' '[a]' '[b]' 'id = 2'
is "a quoted phrase draws one warning" "$(echo "$err" | grep -c 'each word of "video wall"')" 1
run signagectl -r "$TMP/rig" --timeout 30s -t video set power on
is "and is still two groups" "$status" 0
rig 'groups = "left , top"' '[a]' 'groups = video wall'
is "plain lists draw none" "$status $err" "0 "

for address in "${dev#tcp://}" "tcp:${dev#tcp://}" "telnet://${dev#tcp://}"; do
	run signagectl -d "$address" -m "$model" get power
	fails "an address that starts ${address%%127*}127 gets a hint" 5 "write $dev"
done
run signagectl -d "tcp://127.0.1:${dev##*:}" -m "$model" --timeout 30s get power
fails "a short address draws a warning" 0 'warning: 127.0.1 is taken as 127.0.0.1;'
rig '[a]' "device = tcp://127.1:${dev##*:}" 'wake-address = 127.010'
fails "so it does in a rig" 0 'rig:5: 127.1 is taken as 127.0.0.1;.*rig:6: .* as 127.0.0.10;'

rig '[a]' 'label = Café gauche' '[b]' 'id = 2'
is "JSON has the label" "$(json '[.displays[].label]')" '["Café gauche",null]'
run signagectl -r "$TMP/rig" --timeout 30s get power
is "and so has a table" "$out" "$(lines 'DISPLAY  LABEL        STATUS  POWER' \
	'a        Café gauche  ok      on' 'b        -            ok      on')"
rig '[a]' 'label = "Bar #2 ; left" # by the door'
is "quotes keep comment marks" "$(json '.displays[0].label')$err" 'Bar #2 ; left'
persian=$(printf 'کتاب\342\200\214ها')
rig '[a]' "label = $persian"
is "a joiner inside a word is kept" "$(json '.displays[0].label')" "$persian"
rig '[a]' 'label = Bar #2'
fails "without them there is a warning" 0 'warning: .*label is "Bar"'
rig '[a]' "label = $(printf 'Caf\351')"
fails "a label's code page is not guessed" 2 'rig:5: .*not UTF-8'
rig '[Café gauche]'
fails "a name with other characters points to the label" 2 'bad name.*key label'
rig '[DEFAULT]'
fails "[DEFAULT] stays a display, with a warning" 0 'warning: .*rig:4: .*under \[defaults\]'
lines '[DEFAULT]' "device = $dev" "model = $model" '[a]' 'id = 2' >"$TMP/rig"
run signagectl -r "$TMP/rig" get power
fails "and is named as the cause of a missing key" 2 '"a" has no device; \[default\] names a display'
lines '[a]' "model = $model" '[A]' "device = $dev" >"$TMP/rig"
run signagectl -r "$TMP/rig" get power
fails "a section that is given twice is named as such" 2 'rig:3: .*on line 1; join the two'

pty planar-ps -s 921600 --strict-speed
ctl -s 921600 get power
gives "the highest speed works" 0 on

done_testing
