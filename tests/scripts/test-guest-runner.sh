#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The guest runner passes on a script's results, and notices a sick kernel.

. tests/scripts/tap.sh

guest() {
	run tests/guest/run --module none "$@"
}

echo payload >"$TMP/in"
# shellcheck disable=SC2016 # for the guest to expand
guest --add "$TMP/in:/data/in" --env "WORD=it's here" --out "$TMP/out" \
	-c 'echo "$WORD"; cp /data/in /out/copy; exit 7'
is "the script's status is the runner's" "$status" 7 || diag "$err"
is "the output is the script's alone" "$out" "it's here"
ok "a file goes in and comes back" cmp "$TMP/in" "$TMP/out/copy"

# shellcheck disable=SC2016 # for the guest to expand
echo 'readlink /proc/$$/exe; timeout --version' >"$TMP/which.sh"
guest "$TMP/which.sh"
like "a script runs under dash, with the real timeout" "$(echo "$out" | xargs)" \
	'^/bin/dash timeout .GNU'

guest -c 'echo "<4>WARNING: CPU: 0 PID: 1 at a.c:1" >/dev/kmsg
	echo 32 >/proc/sys/kernel/tainted'
is "a sick kernel fails a script that succeeds" "$status" 125
like "a warning is reported" "$err" 'the kernel reported: .*WARNING: CPU'
like "a taint is reported" "$err" 'the kernel is tainted: 32'

guest --timeout 1 -c 'sleep 600'
is "a guest that hangs is ended" "$status" 124

guest --kernel 5.4 -c true
like "an unknown kernel is refused" "$status $err" "^2 .*unknown kernel '5.4'"

done_testing
