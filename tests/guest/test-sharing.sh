#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Programs that share an attached port: on a slow display, and from a container's own node.

. tests/cli/ctl.sh

# work NAME...: with default options, says what came of a Set, a refused Set and each Get.
work() {
	for name; do
		for command in "set mute on" "set freeze on" "get $name"; do
			# shellcheck disable=SC2086 # the words of a command
			result=$(signagectl -d "$dev" -m "$model" $command 2>/dev/null)
			echo "$? $result"
		done
	done | xargs
}

sim philips --device "${SIGNAGE_TEST_UART#*:}" --unsupported freeze --delay 900 \
	--set model=M1 --set firmware=F2 --set build-date=D3 --set platform=P4
attach "${SIGNAGE_TEST_UART%:*}" -m philips
spawn work model build-date >"$TMP/first"
second=$(work firmware platform)
reap "$pid"
is "on a display that takes 900 ms, one program's results are right" "$(cat "$TMP/first")" \
	"0 3 0 M1 0 3 0 D3"
is "and so are another's" "$second" "0 3 0 F2 0 3 0 P4"

tell delay 50
node=$dev
mknod "$TMP/node2" c "$(cut -d: -f1 "/sys/class/signage/${dev##*/}/dev")" "${dev#/dev/signage}"
dev=$TMP/node2
spawn count_up brightness 4
dev=$node
count_up contrast 4
first=$?
reap "$pid"
is "programs on two nodes of one port keep each other's packed fields" "$first $?" "0 0"
stop "$attacher"
stop "$sim"

done_testing
