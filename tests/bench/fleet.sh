#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Many bridges on one broker, each with a chain of simulated displays.
# Documentation/mqtt.rst gives the method.

. tests/mqtt/mqtt.sh
. tests/mqtt/certificates.sh

PLAYERS=${PLAYERS:-100}
DISPLAYS=10
REST_S=${REST_S:-60}
WAIT_LIMIT=300

# start_player NUMBER SETTING...: sets $pid.
start_player() {
	player=p$1
	shift
	spawn signage-sim -m iiyama-lh54 -i 1-$DISPLAYS --pty "$TMP/$player" >/dev/null
	wait_until test -e "$TMP/$player" || bail_out "no simulator"
	for id in $(seq $DISPLAYS); do
		printf '[d%d]\ndevice = %s\nmodel = iiyama-lh54\nid = %d\n' "$id" "$TMP/$player" "$id"
	done >"$TMP/$player.rig"
	# The time at rest then includes reads of every setting.
	printf '%s\n' "settings-interval = 30s" "$@" >"$TMP/$player.ini"
	spawn signage-mqtt -r "$TMP/$player.rig" -c "$TMP/$player.ini" --name "$player" \
		2>>"$TMP/bridges.log"
}

# The broker's own count, since a listener may lose messages in a rush.
broker_count() {
	sed -n "s|^.SYS/broker/$1 ||p" "$TMP/sys" | tail -n 1
}

is_quiet() {
	count=$(broker_count publish/messages/received)
	sleep 6
	[ "$count" = "$(broker_count publish/messages/received)" ]
}

# retained FILTER: the topics and payloads that the broker keeps.
retained() {
	mosquitto_sub -h 127.0.0.1 -p "$port" -t "$1" -v -W 3 2>/dev/null
}

# memory PID REGEX: the sum of those fields, in KiB.
memory() {
	awk -v fields="^($2):" '$0 ~ fields { sum += $2 } END { print sum }' "/proc/$1/smaps_rollup"
}

private() {
	memory "$1" 'Private_Clean|Private_Dirty|Swap'
}

# percentile PERCENT, of the numbers on standard input.
percentile() {
	sort -n | awk -v p="$1" '{ v[NR] = $1 } END { print v[int((NR - 1) * p / 100) + 1] }'
}

latency() {
	sed -n "s/^$1 //p" "$TMP/latency" | percentile "$2"
}

# row LABEL FORMAT EXPRESSION
row() {
	printf '%-52s %s\n' "$1" "$(awk "BEGIN { printf \"$2\", $3 }")"
}

start_fleet() {
	for number in $(seq "$PLAYERS"); do
		start_player "$number" "broker = 127.0.0.1:$port"
		bridges="${bridges-} $pid"
	done
	wait_until is_quiet || bail_out "the fleet does not come to rest"
	online=$(retained 'signage/+/+/_status' | grep -c ' online$')
	[ "$online" = $((PLAYERS * DISPLAYS)) ] || bail_out "only $online displays are online"
}

report_rest() {
	published=$(broker_count publish/messages/received)
	packets=$(broker_count messages/received)
	sleep "$REST_S"
	row "at rest: messages published" '%.2f /s' \
		"$(($(broker_count publish/messages/received) - published)) / $REST_S"
	row "at rest: packets to the broker, pings included" '%.2f /s' \
		"$(($(broker_count messages/received) - packets)) / $REST_S"
}

report_latency() {
	"$B/tests/bench/fleet-console" "$port" "$PLAYERS" $DISPLAYS >"$TMP/latency" ||
		bail_out "a command failed"
	for percent in 50 95; do
		row "command to result, percentile $percent" '%.2f ms' \
			"$(latency command $percent) / 1000"
		row "bare broker round trip, percentile $percent" '%.2f ms' \
			"$(latency bare $percent) / 1000"
	done
	row "command / bare round trip, medians" '%.1f' "$(latency command 50) / $(latency bare 50)"
}

report_memory() {
	row "private memory of a bridge, the largest (target 5)" '%.2f MiB' \
		"$(for one in $bridges; do private "$one"; done | percentile 100) / 1024"
	row "the same, with shared libraries (resident)" '%.2f MiB' \
		"$(for one in $bridges; do memory "$one" Rss; done | percentile 100) / 1024"
	row "broker's memory for each player" '%.0f KiB' \
		"($(private "$broker") - $empty_broker) / $PLAYERS"
	retained 'signage/p1/#' >"$TMP/state"
	retained 'homeassistant/+/signage-p1/#' >"$TMP/discovery"
	for kind in state discovery; do
		row "retained $kind of a player" '%d topics, %.0f KiB' \
			"$(wc -l <"$TMP/$kind"), $(wc -c <"$TMP/$kind") / 1024"
	done
}

# report_tls NUMBER LABEL SETTING
report_tls() {
	start_player "$1" "broker = localhost:$other_port" "$3"
	wait_until holds "$TMP/bridges.log" "connected .* as p$1\$" || bail_out "no TLS connection"
	wait_until is_quiet
	row "private memory with TLS, $2" '%.2f MiB' "$(private "$pid") / 1024"
}

certify ca
certify broker ca DNS:localhost
start_broker_with "certfile $TMP/broker.pem" "keyfile $TMP/broker.key" "allow_anonymous true"
spawn mosquitto_sub -h 127.0.0.1 -p "$port" -k 3600 -v -t "\$SYS/broker/#" >"$TMP/sys"
wait_until holds "$TMP/sys" publish/messages/received || bail_out "the broker gives no counts"
empty_broker=$(private "$broker")

echo "$PLAYERS bridges of $DISPLAYS simulated displays; $(nproc) cores;" \
	"load $(cut -d' ' -f1 /proc/loadavg) at the start"
start_fleet
report_rest
report_latency
report_memory
report_tls $((PLAYERS + 1)) "one authority" "ca-file = ca.pem"
cat "$TMP/ca.pem" /etc/ssl/certs/ca-certificates.crt >"$TMP/bundle.pem"
report_tls $((PLAYERS + 2)) "$(lines "$TMP/bundle.pem" BEGIN) authorities" "ca-file = bundle.pem"
