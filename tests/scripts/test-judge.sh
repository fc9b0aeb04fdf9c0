#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The judge fails every kind of bad run, and tap.sh reports what it is given.

. tests/scripts/tap.sh

# verdict NAME EXPECTED SCRIPT: EXPECTED is the judge's last line and its status.
verdict() {
	echo "$3" >"$TMP/program.sh"
	tests/scripts/tap-run host "$TMP/program.sh" >"$TMP/stream"
	judged "$1" "$2"
}

judged() {
	run tests/scripts/tap-judge <"$TMP/stream"
	is "$1" "$(echo "$out" | tail -n 1): $status" "$2"
}

ONE_BAD='1 passed, 1 failed: 1'
NONE='0 passed, 1 failed: 1'

verdict "a plan may come first" '2 passed, 0 failed: 0' 'echo 1..2; echo ok 1; echo ok 2 - b'
unlike "a passing program's output is not shown" "$out" 'ok 2'
verdict "a plan may come last, unterminated" '1 passed, 0 failed: 0' 'echo ok 1; printf 1..1'
verdict "not ok fails, despite status 0" "$ONE_BAD" 'echo 1..2; echo ok; echo not ok; echo why'
like "a failing program's output is shown" "$out" why
verdict "a skip fails" "$ONE_BAD" 'echo 1..2; echo ok 1; echo "ok 2 b # SKIP no port"'
verdict "skipping everything fails" "$NONE" 'echo "1..0 # SKIP no module"'
verdict "a missing plan fails" "$ONE_BAD" 'echo ok 1'
verdict "an unmet plan fails" "$ONE_BAD" 'echo 1..2; echo ok 1'
verdict "a second plan fails" "$ONE_BAD" 'echo 1..2; echo ok 1; echo 1..1'
verdict "silence fails" "$NONE" true
verdict "bailing out fails" "$ONE_BAD" 'echo 1..1; echo ok 1; echo "Bail out! no"'
verdict "a bad exit status fails" "$ONE_BAD" 'echo 1..1; echo ok 1; exit 3'
verdict "a crash fails" "$ONE_BAD" 'echo 1..1; echo ok 1; kill -KILL $$'
TEST_TIMEOUT=1 verdict "a hang fails" "$NONE" 'sleep 600'
like "a hang is called a time-out" "$out" 'timed out'

printf '@@ begin a\n1..1\nok 1\n' >"$TMP/stream"
judged "output that breaks off fails" "$ONE_BAD"
: >"$TMP/stream"
judged "a run without programs fails" "$NONE"
{ tests/scripts/tap-step a echo not ok; tests/scripts/tap-step b false; } >"$TMP/stream"
judged "a step is judged by its status alone" "$ONE_BAD"

verdict "the shell helpers tell right from wrong" '4 passed, 6 failed: 1' '. tests/scripts/tap.sh
	ok a true; is b 1 1; like c abc ^a; unlike d abc ^b
	ok e false; is f 1 2; like g abc ^b; unlike h abc ^a; unlike i abc "("
	WAIT_LIMIT=0 ok j wait_until false
	done_testing'

verdict "an empty pattern matches nothing" '0 passed, 1 failed: 1' '. tests/scripts/tap.sh
	like a abc ""; done_testing'
# shellcheck disable=SC2016 # for the script to expand
verdict "a wait that gives up fails its script" '1 passed, 1 failed: 1' '. tests/scripts/tap.sh
	: "$(WAIT_LIMIT=0 wait_until false)"; ok a true; done_testing'

echo 'sleep 600 & echo 1..1; echo ok 1' >"$TMP/program.sh"
ok "a process left behind does not hold the run up" timeout 120 sh -c \
	"tests/scripts/tap-run host '$TMP/program.sh' | tests/scripts/tap-judge"

done_testing
