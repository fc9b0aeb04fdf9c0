#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Many displays: the rig file, tables, --sync, --stagger, walls and Wake-on-LAN.

. tests/cli/ctl.sh

rig() {
	run signagectl -r "$TMP/rig" --timeout 30s "$@"
}

tcp planar-ps -i 1-6 --set temperature=41
planar=$dev planar_log=$log
pty iiyama-lh54 -i 1,2
ln -s "$dev" "$TMP/alias"
cat >"$TMP/rig" <<EOF
[defaults]
device = $dev
model = iiyama-lh54

[left]
groups = wall
[right]
device = $TMP/alias
id = 2
groups = wall
[lobby]
device = $planar
model = planar-ps
id = 3
EOF

rig -t Wall set volume 20
gives "set on a group, by two paths to one tty, prints a table" 0 \
	"$(lines 'DISPLAY STATUS' 'left ok' 'right ok')"
rig get volume power
gives "get covers every port and model" 0 \
	"$(lines 'DISPLAY STATUS VOLUME POWER' 'left ok 20 on' 'right ok 20 on' 'lobby ok 50 on')"
rig -t lobby get volume
gives "one display of a rig prints the value alone" 0 50
rig status --json
is "status gives each model's health" \
	"$status $(json '.displays | map([.name, .id, .values.temperature])')" \
	'0 [["left",1,null],["right",2,null],["lobby",3,41]]'
rig status --all
like "status --all has a row for each value" "$out" '^right +volume +20$'
rig -t left,lobby get temperature
gives "a property that one model lacks does not hide the others" 1 \
	"$(lines 'DISPLAY STATUS TEMPERATURE' 'left unavailable -' 'lobby ok 41')"
rig -t lobby properties mute
like "properties takes its model from a rig" "$out" '^mute '

forget
rig set sharpness 50
fails "a value that one display cannot take stops the command" 2 'lobby: .*0-10'
rig -t lfet get power
fails "a misspelt target gets the nearest name" 2 'did you mean "left"'
rig stats
fails "a command for one port does not choose among several" 2 'choose one port'
is "and nothing was sent to any display" "$(received)" ""

tell offline 1
run signagectl -r "$TMP/rig" --timeout 700 --retries 1 get power
gives "one dead display neither stops nor hides the others" 4 \
	"$(lines 'DISPLAY STATUS POWER' 'left no-reply -' 'right ok on' 'lobby ok on')"
fails "its message gives its name and place" 4 "left \(display 1 on $dev\): .*no reply"
tell online 1
tell refuse all
lines '[gone]' "device = $TMP/none" | cat "$TMP/rig" - >"$TMP/rig2"
run signagectl -r "$TMP/rig2" --timeout 30s --json set power on --sync
is "the exit code is that of the gravest failure, with --sync too" \
	"$status $(json '[.status, .displays[].status]')" \
	'5 ["no-device","refused","refused","ok","no-device"]'
tell refuse 0

for file in tests/cli/fixtures/rig-*.ini; do
	run signagectl -r "$file" -t wall --json get power
	is "${file##*/} opens" "$(json '.displays[] | .name, .device, .model, .id' | xargs)" \
		'left /nonexistent/tty iiyama-lh54 1 right /nonexistent/tty iiyama-lh54 8'
done
lines '[a]' 'idd = 1' >"$TMP/rig2"
run signagectl -r "$TMP/rig2" get power
fails "an error in the rig file gives file, line and cause" 2 "$TMP/rig2:2: unknown key \"idd\""

tcp hitachi-ds --delay 1500:1
lines '[slow]' "device = $dev" 'model = hitachi-ds' >"$TMP/rig2"
tcp hitachi-ds --timestamps
lines '[quick]' "device = $dev" 'model = hitachi-ds' >>"$TMP/rig2"
run signagectl -r "$TMP/rig2" --timeout 30s set volume 9 --sync
held=$(awk '$2 == "rx" { gap = $1 - last; last = $1 } END { print (gap > 5e8) }' "$log")
is "--sync holds a quick port's write until a slow port has been read" "$status $held" "0 1"

tcp planar-ps -i 1-3 --set power=off
began=$(date +%s%N)
ctl -i 3,1,2 set power on --stagger 200
is "--stagger keeps the order, and takes its time" \
	"$status $(received | cut -c 7-8 | xargs) $(($(date +%s%N) - began >= 400000000))" \
	"0 33 31 32 1"
forget
ctl -i 1-3 set power off --stagger 10 --wait
is "--stagger with --wait reaches every display before it confirms any" \
	"$status $(received | head -n 3 | cut -c 7-11 | xargs)" "0 31 73 32 73 33 73"

dev=$planar log=$planar_log
forget
ctl -i 1-5 wall 3 2
fails "a wall needs one display for each tile" 2 'needs 6 displays, not 5'
run signagectl -d "$dev" -m iiyama-lh54 wall 1x1
fails "a model that cannot tile says so" 2 'cannot tile'
ctl -i 4-6,1-3 wall 3x2
ctl -i 1-6 get wall-columns wall-rows wall-column wall-row --json
is "wall lays displays out row by row, in the order given" \
	"$(json '.displays[].values | join("")' | xargs)" "3212 3222 3232 3211 3221 3231"
tcp philips -i 1-6
ctl -i 2,1,3-6 wall 3 2
like "a Philips wall is the document's frame" "$status $(received | xargs)" \
	'^0 .*09 01 00 22 01 00 02 12 3B'
tcp popai -i 1-4
ctl -i 1-4 wall 2 x 2
like "a POPAI wall sets the vertical location" "$(received)" '^02 00 03 01 00 44 01 02 03$'

tcp iiyama-lh54 --set power=off
udp=127.0.0.1:${dev##*:}
spawn socat -d -d -u "UDP4-RECV:${udp#*:},bind=127.0.0.1" "OPEN:$TMP/packets,creat,append" \
	2>"$TMP/socat"
wait_until has_lines "$TMP/socat" 'starting data transfer'
# packets COUNT: each magic packet as its MAC address.
packets() {
	wait_until sh -c "[ \$(wc -c <'$TMP/packets') -ge $(($1 * 102)) ]"
	od -An -v -tx1 -w102 "$TMP/packets" | tr -d ' ' |
		sed 's/^f\{12\}\(.\{12\}\)\1\{15\}$/\1/' | xargs
	: >"$TMP/packets"
}
run signagectl wake 00-00-5e-00-53-01 --wake-address "$udp"
is "wake sends a magic packet, and says only that it was sent" "$status $out $(packets 1)" \
	"0 sent 00005e005301"
ctl set power off --mac 00:00:5e:00:53:02 --wake-address "$udp"
ctl set power on --mac 00:00:5e:00:53:03 --wake-address "$udp"
is "power on wakes first, and power off does not" "$status $(packets 1)" "0 00005e005303"
lines '[a]' "device = $dev" 'model = iiyama-lh54' 'mac = 0000.5e00.5304' "wake-address = $udp" \
	'[b]' "device = $planar" 'model = planar-ps' >"$TMP/rig"
rig set power on
rig wake
gives "wake on a rig passes over displays with no MAC" 0 \
	"$(lines 'DISPLAY STATUS' 'a sent' 'b skipped')"
is "the rig's keys serve set and wake" "$(packets 2)" "00005e005304 00005e005304"
rig -t a wake 00:00:5e:00:53:01
fails "wake takes a MAC or displays, not both" 2 'either one MAC'
run signagectl wake :00:00:5e:00:53:01 --wake-address "$udp"
fails "a MAC starts with a digit" 2 MAC
run signagectl --json wake 00:00:5e:00:53:06 --wake-address "$udp"
is "wake says sent in JSON too" "$status $(json .status) $(packets 1)" "0 sent 00005e005306"
rig -t b wake
fails "wake with no MAC at all is bad usage" 2 'no MAC'
run signagectl wake 00:00:5e:00:53:01 --wake-address 127.0.0.1:99999
fails "a bad wake address is bad usage" 2 'bad wake address'

: >"$TMP/rig"
for chain in 1 2 3 4; do
	tcp philips -i 1-250
	seq 250 | sed "s|.*|[d$chain-&]\nid = &\nmodel = philips\ndevice = $dev|" >>"$TMP/rig"
done
run prlimit --nofile=12:4096 signagectl -r "$TMP/rig" --timeout 30s set volume 7 --sync
is "1,000 displays are set together, whatever the soft limit on files" \
	"$status $(echo "$out" | grep -c ' ok$')" "0 1000" || diag "$(echo "$err" | head -n 3)"
rig get volume
is "and read back" "$status $(echo "$out" | grep -c ' ok  *7$')" "0 1000"

done_testing
