# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
# shellcheck disable=SC2034 # variables are set for the caller
#
# A private broker, simulators and a bridge, for the host, the guests and the
# benchmark. Topics are written without the leading signage/p1/.

. tests/scripts/tap.sh

PATH=$B/tests/mqtt:$PATH
ROOT=signage/p1
port=
listeners=

command -v signage-mqtt >/dev/null || bail_out "signage-mqtt is not built"

# holds FILE REGEX
holds() {
	grep -Eqs -- "$2" "$1"
}

# lines FILE REGEX: how many match.
lines() {
	grep -Ec -- "$2" "$1"
}

# reaches FILE REGEX COUNT
reaches() {
	[ "$(lines "$1" "$2")" -ge "$3" ]
}

# start_broker_with [LINE]...: sets $broker, and $port unless it is set. The tests
# use $port, which is open to all. The lines set up a listener on $other_port.
start_broker_with() {
	fixed=$port
	for attempt in 1 2 3 4 5 6 7 8; do
		# Below the range that the kernel hands out to clients.
		port=${fixed:-$((20000 + $(od -An -tu2 -N2 /dev/urandom) % 5000 * 2))}
		other_port=$((port + 1))
		printf '%s\n' "per_listener_settings true" "user $(id -un)" "set_tcp_nodelay true" \
			"sys_interval 1" "listener $port 127.0.0.1" "allow_anonymous true" \
			${1:+"listener $other_port 127.0.0.1"} "$@" >"$TMP/broker.conf"
		: >"$TMP/broker.log"
		spawn mosquitto -c "$TMP/broker.conf" 2>>"$TMP/broker.log"
		broker=$pid
		wait_until holds "$TMP/broker.log" ' running$|Error'
		! holds "$TMP/broker.log" ' running$' || return 0
		stop $broker
	done
	bail_out "no broker after $attempt tries: $(cat "$TMP/broker.log")"
}

start_broker() {
	start_broker_with ""
}

# pub OPTION...
pub() {
	mosquitto_pub -h 127.0.0.1 -p "$port" "$@"
}

# listen: from now on $TMP/heard has a line "RETAIN TOPIC PAYLOAD" for each message.
listen() {
	[ -z "$listeners" ] || stop "$listeners"
	: >"$TMP/heard"
	pub -r -q 1 -t listening -m yes
	spawn mosquitto_sub -h 127.0.0.1 -p "$port" -V 5 --retain-as-published -t '#' \
		-F '%r %t %p' >>"$TMP/heard"
	listeners=$pid
	wait_until holds "$TMP/heard" '^1 listening' || bail_out "cannot subscribe"
	catch_up
}

# catch_up: waits until the listener has everything that the broker has had.
catch_up() {
	marks=$((${marks:-0} + 1))
	pub -t mark -m $marks
	wait_until holds "$TMP/heard" "^0 mark $marks\$"
}

# latest TOPIC: the last payload.
latest() {
	sed -n "s|^[01] $ROOT/$1 ||p" "$TMP/heard" | tail -n 1
}

latest_matches() {
	latest "$1" | grep -Eq -- "$2"
}

# await TOPIC REGEX: waits for the last payload to match as a whole.
await() {
	wait_until latest_matches "$1" "^($2)\$"
}

# becomes NAME TOPIC REGEX: a test.
becomes() {
	if await "$2" "$3"; then
		pass "$1"
	else
		fail "$1" "     got: $(latest "$2")" "expected: $3" "$(cat "$TMP/bridge.log")"
	fi
}

# send TARGET/PROPERTY PAYLOAD [OPTION]...: waits for the result, and sets $result and $verdict.
send() {
	topic=$1 payload=$2
	shift 2
	before=$(lines "$TMP/heard" " $ROOT/$topic/result ")
	pub -t "$ROOT/$topic/set" -m "$payload" "$@"
	result=none
	retry_until reaches "$TMP/heard" " $ROOT/$topic/result " $((before + 1)) &&
		result=$(latest "$topic/result")
	verdict=${result#*\"status\":\"}
	verdict=${verdict%%\"*}
}

# start_sim NAME OPTION...: serves $TMP/NAME, logs to $TMP/NAME.log, and sets $sim.
start_sim() {
	name=$1
	shift
	spawn signage-sim --pty "$TMP/$name" --log "$TMP/$name.log" \
		--control "$TMP/$name.control" "$@" >/dev/null
	sim=$pid
	wait_until test -e "$TMP/$name" || bail_out "no simulator"
}

# tell NAME COMMAND: has a simulator carry out a control command.
tell() {
	told=$(lines "$TMP/$1.log" '^control')
	wait_until test -p "$TMP/$1.control"
	echo "$2" >"$TMP/$1.control"
	wait_until reaches "$TMP/$1.log" '^control' $((told + 1))
}

# await_requests NAME REGEX COUNT: waits until a simulator has had so many more.
await_requests() {
	wait_until reaches "$TMP/$1.log" "^rx $2" $(($(lines "$TMP/$1.log" "^rx $2") + $3))
}

# add_display NAME DEVICE MODEL ID [LINE]...: a DEVICE without a slash is a simulator's name.
add_display() {
	case $2 in
	*/*) device=$2 ;;
	*) device=$TMP/$2 ;;
	esac
	printf '%s\n' "[$1]" "device = $device" "model = $3" "id = $4" >>"$TMP/rig.ini"
	shift 4
	printf '%s\n' "$@" >>"$TMP/rig.ini"
}

# start_bridge [SETTING]...: sets $bridge. It uses $address, or else $port, and polls every $poll.
start_bridge() {
	printf '%s\n' "[mqtt]" "poll-interval = ${poll:-200ms}" "$@" >"$TMP/mqtt.ini"
	: >"$TMP/bridge.log"
	spawn signage-mqtt -r "$TMP/rig.ini" -c "$TMP/mqtt.ini" --name p1 \
		--broker "${address:-127.0.0.1:$port}" 2>>"$TMP/bridge.log"
	bridge=$pid
}

# stop_bridge NAME: a test, which also catches what the sanitizers find.
stop_bridge() {
	stop "$bridge"
	is "$1" $? 0 || diag "$(cat "$TMP/bridge.log")"
}
