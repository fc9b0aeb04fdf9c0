#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# signagectl through the module, on a 16550A with simulated displays at its far end.

. tests/cli/ctl.sh

tty=${SIGNAGE_TEST_UART%:*}

run signagectl -m hitachi-ds get power
fails "with no port and no rig, the message says what to give" 2 'no port is attached'
spawn signagectl ports --follow >"$TMP/changes"
follower=$pid

sim hitachi-ds -i 1,2 --device "${SIGNAGE_TEST_UART#*:}"
attach "$tty" -m hitachi-ds
run signagectl ports
gives "ports lists the attached port" 0 \
	"$(lines 'DEVICE TTY BAUD FRAMINGS' "$dev ${tty#/dev/} 9600 sicp")"
wait_until has_lines "$TMP/changes" "$dev"

run signagectl get power
fails "a model is never guessed" 2 "no model for $dev"
run signagectl -m hitachi-ds -i 2 --timeout 30s set power off
run signagectl -d "$tty" -m hitachi-ds -i 2 --timeout 30s get power
gives "the only attached port is the default, and its tty leads to it" 0 off
run signagectl -d "$tty" stats
like "both went through the module" "$(echo "$out" | xargs)" '^tx_frames 2 tx_bytes 19 '

run signagectl port guard 20 reply-timeout 2s strict on framings default
gives "port changes settings, and shows them" 0 "$(lines "device $dev" "tty ${tty#/dev/}" \
	'baud 9600' 'framings sicp,f-frame,ascii,ascii-noid,popai' 'strict on' \
	'reply-timeout 2000ms' 'byte-timeout 100ms' 'gap 0ms' 'guard 20ms' 'retries 0')"
run signagectl port guard 30 retries 11
run signagectl port --json
like "one bad setting changes none" "$out" '"strict":true,.*"guard_ms":20,"retries":0}'
run signagectl -m philips get power
fails "a framing that is off is named" 1 sicp-classic
ctl -s 115200 get power
fails "-s does not change a shared port's speed" 5 'attached at 9600 baud, not 115200'

mkdir -p /etc/signage
lines '[defaults]' "device = $tty" 'model = hitachi-ds' '[left]' '[right]' 'id = 2' \
	>/etc/signage/rig.ini
run signagectl --timeout 30s get power
gives "the default rig file comes before the attached port" 0 \
	"$(lines 'DISPLAY STATUS POWER' 'left ok on' 'right ok off')"
run signagectl -i 2 --timeout 30s get power
gives "-i picks an ID on its only port" 0 off

spawn signagectl monitor >"$TMP/all"
all=$pid
spawn signagectl -d "$dev" monitor -i 2 --json >"$TMP/second"
second=$pid
heard() {
	ctl -i 2 get power
	has_lines "$TMP/all" 'right: power is off' && test -s "$TMP/second"
}
wait_until heard
tell corrupt 1
run signagectl -t left --timeout 500 --retries 10 get power
wait_until has_lines "$TMP/all" 'left: power is on'
stop "$second"
traffic=$(grep -v right: "$TMP/all" | cut -d ' ' -f 2- | tr -s ' ')
like "monitor shows another program's request" "$traffic" \
	'^tx 1 sicp try=1 A6 01 00 00 00 03 01 19 BC # left: get power$'
like "rejected bytes, with the reason" "$traffic" \
	'^rejected - .* checksum 21 01 00 00 04 01 19 02 BE # checksum is BE, should be 3E$'
like "the timeout" "$traffic" '^timeout 1 sicp try=1 .*no reply to: get power$'
like "and the reply, with its latency" "$traffic" \
	'^rx 1 sicp [0-9]+\.[0-9]{3}ms 21 01 00 00 04 01 19 02 3E # left: power is on$'
is "monitor filters by ID" "$(grep -o '"id":[0-9][0-9]*' "$TMP/second" | sort -u)" '"id":2'
run signagectl decode "$TMP/all"
is "decode reads the log back" "$status $out" "1 $(sed 's/# \(left\|right\): /# /' "$TMP/all")"
run signagectl stats --json
like "stats counts the bad frame" "$out" '"checksum_errors":1,'
rm -r /etc/signage

kill -STOP "$all"
for _ in 1 2 3 4 5; do
	tell send "$(printf '2B0D%.0s' $(seq 32))"
done
ctl get power
kill -CONT "$all"
ok "monitor says how much it lost" wait_until has_lines "$TMP/all" ' lost +- - [0-9]+ '

tell delay 50
check_packed_race 3
tell delay 0:0

run signagectl port baud 19200 framings popai
before=$out
run signagectl detect -m hitachi-ds -i 1-3 --timeout 500 --json
like "detect works on a node" "$out" '"baud":9600,.*"displays":\[\{"id":1,.*\{"id":2,[^{]*$'
run signagectl port
is "and puts its speed and settings back" "$out" "$before"
spawn signagectl detect -m philips -i 10-200 -s 4800 2>"$TMP/progress"
wait_until has_lines "$TMP/progress" trying
kill -INT "$pid"
reap "$pid"
run signagectl port
is "also after SIGINT" "$out $(grep -c interrupted "$TMP/progress")" "$before 1"

first=$attacher
attach "${SIGNAGE_TEST_USB%:*}"
run signagectl stats
fails "with two ports, neither is the default" 2 '2 ports are attached'
ok "ports --follow reports an attach" wait_until has_lines "$TMP/changes" "^attached +$dev "
stop "$attacher"
ok "and a detach" wait_until has_lines "$TMP/changes" "^detached +$dev "
ok "and ends cleanly on a signal" stop "$follower"
stop "$first"
reap "$all"
is "monitor ends with status 5 when its port goes" $? 5
stop "$sim"

done_testing
