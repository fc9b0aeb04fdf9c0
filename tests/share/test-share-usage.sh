#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The options and rig keys of signage-share, and every model through it.

. tests/cli/ctl.sh

group=$(id -g)

# share OPTION...: sets $share, and $first to the first thing that it offers.
share() {
	: >"$TMP/offered"
	spawn signage-share --group "$group" "$@" >>"$TMP/offered"
	share=$pid
	wait_until test -s "$TMP/offered" || bail_out "not shared: $*"
	first=$(head -n 1 "$TMP/offered")
}

# refuses WHAT STATUS REGEX OPTION...
refuses() {
	what=$1 code=$2 regex=$3
	shift 3
	run signage-share --group "$group" "$@"
	fails "it refuses $what" "$code" "$regex"
}

none="-d $TMP/none -m popai"
# shellcheck disable=SC2086 # a list of options
{
	refuses "to share nothing" 2 'nothing to share' $none
	refuses "to guess a model" 2 'needs a model' -d "$TMP/none" --tcp 0
	refuses "a bad port" 2 'bad address' $none --tcp 70000
	refuses "a name among the allowed" 2 'in numbers' $none --tcp 0 --allow localhost
	refuses "an empty list of them" 2 'lists nothing' $none --tcp 0 --allow ,
	refuses "an unknown group" 2 'no group' $none --tcp 0 --group no-such-group
	refuses "a relative link for a daemon" 2 absolute $none --pty link --daemon
	refuses "a folder that is missing" 5 'choose a folder' $none --pty "$TMP/no/link"
	echo mine >"$TMP/file"
	refuses "to replace a file" 5 exists $none --pty "$TMP/file"
	ln -s /dev/pts/99999 "$TMP/other"
	refuses "to replace another program's link" 5 exists $none --pty "$TMP/ok" --pty "$TMP/other"
	is "and leaves all as it was" \
		"$(cat "$TMP/file"; readlink "$TMP/other"; find "$TMP" -name ok -o -name '*-lock')" \
		"$(lines mine /dev/pts/99999)"

	share $none --pty "$TMP/link" 2>/dev/null
	is "a pty has the group and mode of a serial port" "$(stat -L -c '%g %a' "$first")" \
		"$group 660"
	refuses "a link that is being shared" 5 'already being shared' $none --pty "$TMP/link"
	ok "which stays" test -c "$TMP/link"
	stop "$share"
}

sample=tests/cli/fixtures/rig-2-share.ini
run signage-share -r $sample --list
gives "the stored rig says what to share" 0 "$(lines \
	'/nonexistent/tty pty /run/signage-share/player' \
	'/nonexistent/tty pty /run/signage-share/scheduler' '/nonexistent/tty tcp 5000' \
	'/nonexistent/tty tcp [::1]:5000' '/nonexistent/other tcp 127.0.0.1:5001')"
run signage-share -r $sample -t lobby --pty mine --list
gives "options take the place of its keys" 0 '/nonexistent/other pty mine'
refuses "one link for two ports" 2 'cannot lead to both' -r $sample --pty "$TMP/link"
run signage-share -r tests/cli/fixtures/rig-1.ini --list
gives "an older rig shares nothing" 0 ''
for line in 'share-pty = wall' 'share-tcp = x:y' 'share-allow = 192.0.2.7/24' \
	'share-max-wait = 2h'; do
	lines '[a]' "$line" >"$TMP/rig"
	refuses "$line, with its line" 2 "$TMP/rig:2: " -r "$TMP/rig"
done

tcp iiyama-lh54
lines '[a]' "device = $dev" "model = $model" 'share-tcp = 0' 'share-allow = 127.0.0.2' >"$TMP/rig"
share -r "$TMP/rig" 2>"$TMP/log"
run signagectl -d "$first" -m "$model" get power
like "the rig's allowed addresses hold" "$(received)$(cat "$TMP/log")" '^signage-share: .*refused'
stop "$share"
stop "$sim"

for each in iiyama-lh54 po-5502 planar-ps planar-ps-noid popai philips philips-v1; do
	tcp $each
	share -d "$dev" -m $each --pty "$TMP/link" --timeout 30s
	dev=$first
	ctl set volume 17
	gives "signagectl sets a $each on TCP through a pty" 0 ''
	if [ $each != planar-ps-noid ]; then
		ctl get volume
		gives "and reads it" 0 17
	fi
	stop "$share"
	is "and it stops cleanly" $? 0
	stop "$sim"
done

pty iiyama-lh54 --delay 900
share -d "$dev" -m "$model" --tcp 0
dev=$first
ctl get power
gives "a display that takes 900 ms needs no option" 0 on
stop "$share"
stop "$sim"

done_testing
