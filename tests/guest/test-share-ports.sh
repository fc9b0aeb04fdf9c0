#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# signage-share through the module: the BusyBox script, an unplug, and a request taken back.

. tests/cli/ctl.sh

GET_POWER='\246\001\000\000\000\003\001\031\274'
SWITCH_OFF='\246\001\000\000\000\004\001\030\001\273'
POWER_IS_ON='21 01 00 00 04 01 19 02 3e'
link=/run/signage-share/wall

init() {
	run busybox ash tools/packaging/busybox/S60signage.in "$1"
}

# ask FRAME COUNT [SECONDS]: prints so many bytes of the reply.
ask() {
	# shellcheck disable=SC2059 # octal escapes
	printf "$1" >&5
	timeout --foreground "${3:-60}" dd bs=1 count="$2" <&5 2>/dev/null | od -An -tx1 | xargs
}

answers() {
	[ "$(ask "$GET_POWER" 9 10)" = "$POWER_IS_ON" ]
}

sim iiyama-lh54 --device "${SIGNAGE_TEST_USB#*:}"
ln -s "${SIGNAGE_TEST_USB%:*}" "$TMP/adapter"
lines '[wall]' "device = $TMP/adapter" "model = $model" 'timeout = 10s' "share-pty = $link" \
	'share-max-wait = 8s' >"$TMP/rig.ini"
mkdir -p /etc/default
lines ATTACH=signage-attach SHARE=signage-share "RIG=$TMP/rig.ini" "RUN=$TMP/run" \
	>/etc/default/signage

init start
like "the init script shares what the rig says" "$status $(echo "$out" | xargs)" \
	"^0 .*sharing $link" || diag "$err"
is "the pty belongs to dialout" "$(stat -L -c '%G %a' $link)" "dialout 660"
exec 5<>$link
is "a shell reaches the display" "$(ask "$GET_POWER" 9)" "$POWER_IS_ON"
tell ack-first 1
is "and gets an acknowledgment that comes ahead of a report" "$(ask "$GET_POWER" 18)" \
	"21 01 00 00 04 01 00 00 25 $POWER_IS_ON"

ok "the port is attached meanwhile" test -e /dev/signage0
usb-adapter unplug
wait_until test ! -e /dev/signage0
ok "the link outlasts an unplug" test -c $link
ln -sf "$(usb-adapter plug)" "$TMP/adapter"
init start
unlike "started again, the script leaves sharing as it is" "$out" sharing
ok "the same descriptor reaches the display after a replug" wait_until answers
init status
is "the status is good" "$status" 0
exec 5<&-
init stop
is "stopped, it has removed its files" "$status $(ls -A /run/signage-share)" "0 "
rm /etc/default/signage

attach "$TMP/adapter" -m "$model"
spawn signage-share -d "$dev" -m "$model" --pty $link --max-wait 300ms --timeout 10s \
	>"$TMP/offered" 2>"$TMP/log"
share=$pid
wait_until test -s "$TMP/offered"
forget
tell drop 1
spawn signagectl -d "$dev" -m "$model" --timeout 60s get volume 2>/dev/null
wait_until has_lines "$log" '^fault drop'
exec 5<>$link
ask "$SWITCH_OFF" 0 >/dev/null
ok "a frame that gets no turn is dropped" wait_until has_lines "$TMP/log" 'not free in time'
stop "$pid"
ctl get power
gives "and is not sent when the line is free" 0 on
ok "its program can go on" wait_until answers
exec 5<&-
for each in "$share" "$attacher" "$sim"; do
	stop "$each"
done

done_testing
