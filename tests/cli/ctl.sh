# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
#
# What the tests of signagectl share, on the host and in a guest.

. tests/scripts/tap.sh

sims=0

# sim MODEL OPTION...: starts simulated displays, and makes them the current ones.
# Sets $model, $dev, $log, $control and $sim.
sim() {
	sims=$((sims + 1))
	model=$1
	log=$TMP/sim$sims.log
	control=$TMP/sim$sims.control
	shift
	spawn signage-sim -m "$model" --log "$log" --control "$control" "$@" >"$TMP/sim$sims.out"
	# shellcheck disable=SC2034 # for the caller
	sim=$pid
	wait_until test -s "$TMP/sim$sims.out" || bail_out "no simulator: $model $*"
	dev=$(cat "$TMP/sim$sims.out")
}

# pty MODEL OPTION...
pty() {
	sim "$@" --pty "$TMP/pty$sims"
}

# tcp MODEL OPTION...
tcp() {
	sim "$@" --tcp 127.0.0.1:0
}

# scripted REQUEST=REPLY...: on the host, a TCP display that is no simulator. Sets $dev and $log.
scripted() {
	sims=$((sims + 1))
	log=$TMP/sim$sims.log
	spawn python3 -B tests/cli/scripted.py "$log" "$@" >"$TMP/sim$sims.out"
	wait_until test -s "$TMP/sim$sims.out" || bail_out "no scripted display"
	dev=$(cat "$TMP/sim$sims.out")
}

# tell COMMAND...: has the current simulator obey a control command.
tell() {
	told=$(grep -c '^control' "$log")
	echo "$*" >"$control"
	wait_until has_lines "$log" '^control' $((told + 1)) || bail_out "not obeyed: $*"
}

# has_lines FILE REGEX [COUNT]
has_lines() {
	[ "$(grep -Ec -- "$2" "$1")" -ge "${3:-1}" ]
}

# The frames that the current displays have received since the last call of forget.
received() {
	sed -n 's/^rx //p' "$log"
}

forget() {
	: >"$log"
}

# ctl ARGUMENT...: runs signagectl on the current displays, with time for a loaded machine.
ctl() {
	run signagectl -d "$dev" -m "$model" --timeout 30s "$@"
}

# hasty ARGUMENT...: the same, where no reply is to come.
hasty() {
	run signagectl -d "$dev" -m "$model" --timeout 30 "$@"
}

# dogged ARGUMENT...: the same, where a reply is to come only after a timeout.
dogged() {
	run signagectl -d "$dev" -m "$model" --timeout 300 --retries 10 "$@"
}

# gives NAME STATUS OUTPUT: judges the last run. Runs of spaces in its output count as one.
gives() {
	is "$1" "$status $(printf '%s' "$out" | tr -s ' ')" "$2 $3" || diag "$err"
}

# fails NAME STATUS REGEX: judges the status and the message of the last run.
fails() {
	[ -n "$3" ] || bail_out "no pattern for: $1"
	like "$1" "$status $(printf '%s' "$err" | tr '\n' ' ')" "^$2 .*$3"
}

# json FILTER: applies it to the output of the last run.
json() {
	printf '%s\n' "$out" | jq -cr "$1"
}

# lines LINE...
lines() {
	printf '%s\n' "$@"
}

# finds NAME STATUS REGEX: judges the last run of doctor, whose report counts as one line.
finds() {
	like "$1" "$status $(printf '%s' "$out" | tr -s ' \n' ' ')" "^$2 .*$3"
}

# impersonate NAME TTY: starts a process of that name, which keeps the tty open.
impersonate() {
	cp "$(readlink -f /bin/sh)" "$TMP/$1"
	[ -p "$TMP/never" ] || mkfifo "$TMP/never"
	rm -f "$TMP/held"
	# shellcheck disable=SC2016 # for the other shell
	spawn "$TMP/$1" -c 'exec 3<"$1"; : >"$2/held"; read -r _ <"$2/never"' - "$2" "$TMP"
	wait_until test -e "$TMP/held" || bail_out "$1 cannot open $2"
}

# attach TTY OPTION...: in a guest, attaches it and makes its node the current device.
attach() {
	: >"$TMP/node"
	spawn signage-attach "$@" >>"$TMP/node"
	# shellcheck disable=SC2034 # for the caller
	attacher=$pid
	wait_until test -s "$TMP/node" || bail_out "cannot attach $*"
	dev=$(cat "$TMP/node")
}

# count_up PROPERTY LAST: sets each value in turn, and checks that nobody undoes it.
count_up() {
	for value in $(seq "$2"); do
		signagectl -d "$dev" -m "$model" --timeout 30s set "$1" "$value" || return
		[ "$(signagectl -d "$dev" -m "$model" --timeout 30s get "$1")" = "$value" ] ||
			return
	done
}

# check_packed_race ROUNDS: on a current SICP display that is slow to reply.
check_packed_race() {
	spawn count_up brightness "$1"
	count_up contrast "$1"
	first=$?
	reap "$pid"
	is "two programs set different fields of one command at once" "$first $?" "0 0"
	ctl get brightness contrast tint
	gives "and neither undoes the other" 0 "$(lines "brightness $1" "contrast $1" 'tint 50')"
}
