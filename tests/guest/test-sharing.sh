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

tell delay 0:0
dev=${SIGNAGE_TEST_UART%:*}
spawn signagectl -d "$dev" -m "$model" --timeout 30s watch --interval 20ms volume >"$TMP/seen" 2>&1
watcher=$pid
wait_until has_lines "$TMP/seen" ' volume '
ctl set volume 7
ok "programs take turns on a bare UART" wait_until has_lines "$TMP/seen" ' volume 7$'
attach "$dev" -m "$model"
ctl set volume 8
wait_until has_lines "$TMP/seen" ' volume 8$'
stop "$watcher"
is "one that is polling lets it be attached, and goes on through the node" \
	"$(cut -d ' ' -f 3- "$TMP/seen" | xargs)" "status ok volume 50 volume 7 volume 8"
stop "$attacher"
stop "$sim"

done_testing
