#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# In a guest: the programs of the first release, in /old, on today's library and module.
# Then today's programs on its module.

. tests/cli/ctl.sh

tty=${SIGNAGE_TEST_UART%:*}
mkdir "$TMP/old"
ln -s /old/signagectl "$TMP/old"

# old PROGRAM ARGUMENT...
old() {
	path=/old/$1
	shift
	run "$path" -d "$dev" -m "$model" "$@"
}

old_count_up() {
	PATH=$TMP/old:$PATH count_up "$@"
}

check_mixed_race() {
	tell delay 50
	spawn old_count_up brightness 3
	count_up contrast 3
	first=$?
	reap "$pid"
	is "$1, an old and a new program keep each other's packed fields" "$first $?" "0 0"
	tell delay 0:0
}

sim iiyama-lh54 --device "${SIGNAGE_TEST_UART#*:}" --unsupported picture-format --set power=off \
	--set model=M1 --set firmware=F2
dev=$tty
ok "the example power-on works on a bare tty" /old/power-on "$tty" "$model"
old signagectl-shared --timeout 30s get power
gives "so does signagectl, on the shared library" 0 on

spawn /old/signagectl-shared -d "$dev" monitor >"$TMP/monitor" 2>&1
wait_until has_lines "$TMP/monitor" signage-capture
old signagectl-shared get power
fails "where it still has the tty to itself" 5 'cannot open.*busy'
ctl get power
fails "also against today's programs" 5 busy
run signage-attach "$tty"
fails "and against signage-attach" 5 'in use'
stop "$pid"

attach "$tty" -m "$model"
ok "the example transact works on the node" /old/transact "$dev"
for program in signagectl signagectl-shared; do
	old $program --timeout 30s set volume 31
	old $program --timeout 30s --json get volume
	like "$program sets and gets" "$status $out" '^0 .*"volume":31[,}]'
	old $program port gap 1
	like "$program changes the port's settings" "$status $(echo "$out" | xargs)" '^0 .* gap 1ms '

	tell delay 800
	old $program get model firmware
	gives "$program gets each value from a slow display" 0 "$(lines 'model M1' 'firmware F2')"
	old $program set power on picture-format full
	is "$program is told of its refusal" "$status" 3
	tell delay 0:0
done
check_mixed_race "on today's module"
stop "$attacher"

rmmod n_signage
insmod /old/n_signage.ko || bail_out "the first release's module does not load"
attach "$tty" -m "$model"
ctl set volume 32
ctl get volume
gives "today's signagectl works on the first release's module" 0 32
check_mixed_race "there too"
ctl --gap 10 get volume
fails "and says what that module cannot do" 5 'module is too old'
stop "$attacher"
stop "$sim"

done_testing
