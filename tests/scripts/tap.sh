# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
#
# TAP for POSIX shell scripts, on the host and in a guest. Tests start at the top
# of the tree:  . tests/scripts/tap.sh
#
# $TMP is an empty folder. At exit it is removed, and what spawn started is killed.

tap_count=0
tap_failures=0
tap_children=
TMP=$(mktemp -d) || exit

tap_exit() {
	tap_status=$?
	for tap_child in $tap_children; do
		kill -KILL "$tap_child" 2>/dev/null
	done
	[ ! -e "$TMP/.gave-up" ] || { cat "$TMP/.gave-up"; tap_status=1; }
	rm -rf "$TMP"
	[ "$tap_failures" = 0 ] || tap_status=1
	exit "$tap_status"
}
trap tap_exit EXIT
trap 'exit 1' HUP INT TERM

# plan COUNT, before the first test; or done_testing after the last.
plan() {
	echo "1..$1"
}

done_testing() {
	plan "$tap_count"
}

diag() {
	printf '%s\n' "$@" | sed 's/^/# /'
}

bail_out() {
	printf 'Bail out! %s\n' "$*"
	exit 1
}

# pass NAME
pass() {
	tap_count=$((tap_count + 1))
	printf 'ok %d - %s\n' "$tap_count" "$1"
}

# fail NAME [DETAIL]...
fail() {
	tap_count=$((tap_count + 1))
	tap_failures=$((tap_failures + 1))
	printf 'not ok %d - %s\n' "$tap_count" "$1"
	shift
	[ $# = 0 ] || diag "$@"
	return 1
}

# ok NAME COMMAND...: passes if the command succeeds.
ok() {
	tap_name=$1
	shift
	if "$@" >"$TMP/.ok" 2>&1; then
		pass "$tap_name"
	else
		fail "$tap_name" "failed with status $?: $*" "$(cat "$TMP/.ok")"
	fi
}

# is NAME GOT EXPECTED
is() {
	if [ "$2" = "$3" ]; then
		pass "$1"
	else
		fail "$1" "     got: $2" "expected: $3"
	fi
}

# like NAME GOT REGEX: passes if a line matches the extended regular expression.
like() {
	if [ -n "$3" ] && printf '%s\n' "$2" | grep -Eq -- "$3"; then
		pass "$1"
	else
		fail "$1" "     got: $2" "no match: $3"
	fi
}

# unlike NAME GOT REGEX
unlike() {
	printf '%s\n' "$2" | grep -Eq -- "$3"
	if [ $? = 1 ]; then
		pass "$1"
	else
		fail "$1" "     got: $2" "unwanted: $3"
	fi
}

# run COMMAND...: sets $status, $out and $err.
# shellcheck disable=SC2034 # for the caller
run() {
	status=0
	"$@" >"$TMP/.out" 2>"$TMP/.err" || status=$?
	out=$(cat "$TMP/.out")
	err=$(cat "$TMP/.err")
}

# spawn COMMAND...: starts it in the background, and sets $pid.
spawn() {
	"$@" &
	pid=$!
	tap_children="$tap_children $pid"
}

# reap PID: waits for a process that spawn started, and returns its status.
reap() {
	tap_children=$(echo "$tap_children " | sed "s/ $1 / /")
	wait "$1"
}

# stop PID: ends a process that spawn started, and returns its status.
stop() {
	kill "$1" 2>/dev/null
	reap "$1" 2>/dev/null
}

# retry_until COMMAND...: retries until it succeeds, for at least $WAIT_LIMIT seconds.
retry_until() {
	tap_tries=$((${WAIT_LIMIT:-60} * 20))
	until "$@"; do
		tap_tries=$((tap_tries - 1))
		[ $tap_tries -gt 0 ] || return 1
		sleep 0.05
	done
}

# wait_until COMMAND...: the same, and giving up fails the script, even from a subshell.
wait_until() {
	retry_until "$@" && return
	diag "gave up waiting for: $*" | tee -a "$TMP/.gave-up"
	return 1
}
