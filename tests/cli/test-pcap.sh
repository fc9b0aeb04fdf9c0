#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# monitor --pcap, read by tshark with the dissector.

. tests/cli/ctl.sh

cp tools/wireshark/signage.lua "$TMP"
chmod 755 "$TMP"
chmod 644 "$TMP/signage.lua"
# As root, tshark may not load scripts.
[ "$(id -u)" != 0 ] || unprivileged='setpriv --reuid=65534 --regid=65534 --clear-groups'

# dissect FIELD...: prints those of each packet of standard input, with "signage." left out.
# shellcheck disable=SC2046 # several words
dissect() {
	$unprivileged env HOME="$TMP" XDG_CONFIG_HOME="$TMP" tshark -n -l -r - -T fields \
		-X lua_script:"$TMP/signage.lua" -E separator='|' \
		$(printf -- '-e signage.%s\n' "$@" | sed 's/signage\.\(frame\|_ws\)\./\1./')
}

# capture FILE OPTION...: starts a monitor, and sets $monitor.
capture() {
	file=$1
	shift
	: >"$TMP/text"
	spawn signagectl -d "$dev" "$@" monitor --pcap "$file" >>"$TMP/text" 2>/dev/null
	monitor=$pid
	wait_until test -s "$TMP/text" || bail_out "no monitor"
	frames=0
}

# inject HEX: has the display send it, and waits until the monitor has shown it.
inject() {
	echo "send $1" >"$control"
	frames=$((frames + 1))
	wait_until has_lines "$TMP/text" '^[0-9]' $frames
}

# Each row: what it is, its bytes, and the fields that it has besides its framing.
FIELDS='framing id length type code data value key error checksum checksum.status
	checksum.expected sicp.status classic.group classic.status popai.type popai.queried reason'
cat >"$TMP/default" <<'END'
a SICP request|A6 01 00 00 00 04 01 18 02 B8|1 id=1 length=4 code=0x0018 data=02 checksum=0xb8 checksum.status=1
a SICP status|21 01 00 00 04 01 00 03 26|1 id=1 length=4 code=0x0000 data=03 checksum=0x26 checksum.status=1 sicp.status=0x03
a bad SICP checksum|A6 01 00 00 00 03 01 19 00|1 id=1 length=3 code=0x0019 checksum=0x00 checksum.status=0 checksum.expected=0xbc reason=3
an f-frame Set|66 30 31 20 53 30 31 20 30 30 30 31 20 31 34 0D|2 id=1 type=S code=0x0001 value=0001 checksum=0x14 checksum.status=1
an f-frame wildcard|66 31 30 20 47 30 31 20 46 46 0D|2 id=16 type=G code=0x0001 checksum=0xff checksum.status=2
an f-frame error|66 30 31 20 65 34 20 33 36 0D|2 id=1 type=e error=4 checksum=0x36 checksum.status=1
a bad f-frame checksum|66 30 31 20 47 30 31 20 32 32 0D|2 id=1 type=G code=0x0001 checksum=0x22 checksum.status=0 checksum.expected=0x21 reason=3
an ASCII Set|38 30 32 73 24 30 37 36 0D|3 id=2 length=8 type=s code=0x0024 value=076
an ASCII refusal|34 31 32 2D 0D|3 id=12 length=4 type=-
an ASCII key|36 30 32 70 32 45 0D|3 id=2 length=6 type=p key=0x2e
a Set without ID|35 36 30 30 31 0D|4 length=5 code=0x0036 value=001
an acceptance without ID|2B 0D|4 type=+
a key without ID|33 30 43 0D|4 length=3 key=0x0c
a POPAI command|02 01 02 01 00 02 01 03 03|5 id=258 length=1 code=0x0002 data=03 popai.type=1
a POPAI report|02 00 01 02 FE 00 03 00 01 01 03|5 id=1 length=3 code=0xfe00 data=000101 popai.type=2 popai.queried=0x0001
a POPAI NAK|02 00 00 03 01 02 AB 01 03|5 id=0 length=2 data=ab01 error=1 popai.type=3
noise|FF|reason=1
a frame cut short|21 01 00|reason=4
END
cat >"$TMP/philips" <<'END'
a classic ACK|06 01 01 00 06 00|6 id=1 length=6 code=0x0000 data=06 checksum=0x00 checksum.status=1 classic.group=1 classic.status=0x06
a bad classic checksum|05 FE 00 F0 00|6 id=254 length=5 code=0x00f0 checksum=0x00 checksum.status=0 checksum.expected=0x0b classic.group=0 reason=3
END
cat >"$TMP/philips-v1" <<'END'
a version 1 ACK|05 01 00 06 02|7 id=1 length=5 code=0x0000 data=06 checksum=0x02 checksum.status=1 classic.status=0x06
END

pty iiyama-lh54
for set in default philips philips-v1; do
	# shellcheck disable=SC2046 # two words or none
	capture "$TMP/$set.pcapng" $([ $set = default ] || echo -m $set)
	while IFS='|' read -r _ bytes _; do
		inject "$bytes"
	done <"$TMP/$set"
	stop "$monitor" || bail_out "the monitor failed"
done
cat "$TMP/default" "$TMP/philips" "$TMP/philips-v1" >"$TMP/rows"
# Sections may follow each other in one file.
# shellcheck disable=SC2086 # several words
cat "$TMP/default.pcapng" "$TMP/philips.pcapng" "$TMP/philips-v1.pcapng" |
	dissect $FIELDS expert.unknown _ws.lua.error |
	awk -F '|' -v names="$(echo $FIELDS | xargs) unknown lua-error" '{
		split(names, name, " ")
		line = $1
		for (i = 2; i <= NF; i++)
			if ($i != "")
				line = line (line == "" ? "" : " ") name[i] "=" $i
		print line
	}' >"$TMP/fields"
while IFS='|' read -r name _ expected; do
	read -r got <&3
	is "the dissector shows $name" "$got" "$expected"
done <"$TMP/rows" 3<"$TMP/fields"

on='21 01 00 00 04 01 19 02 3E'
mkfifo "$TMP/fifo"
watch_fifo() {
	dissect frame.interface_name frame.packet_flags_direction _ws.col.Source _ws.col.Info \
		frame.time_epoch <"$TMP/fifo"
}
spawn watch_fifo >"$TMP/live"
reader=$pid
capture "$TMP/fifo"
inject "$on"
wait_until test -s "$TMP/live"
is "a FIFO gets each packet at once, with port, direction, meaning and time" "$(cat "$TMP/live")" \
	"$dev|0x00000001|display 1|rx: power is on|$(date -d "$(sed -n '2s/ .*//p' "$TMP/text")" +%s.%N)"
stop "$monitor"
reap "$reader"

to_stdout() {
	exec signagectl -d "$dev" monitor --pcap - >"$TMP/fifo" 2>/dev/null
}
spawn to_stdout
exec 3<"$TMP/fifo"
is "- is standard output, with no text in it" "$(head -c 4 <&3 | od -An -tx1)" ' 0a 0d 0d 0a'
exec 3<&-
has_ended() {
	echo "send $on" >"$control"
	! grep -qs '^State:.[RSD]' "/proc/$1/status"
}
wait_until has_ended "$pid"
ok "a reader that goes away ends the capture in good order" reap "$pid"

run signagectl -d "$TMP/none" monitor --pcap "$TMP/philips.pcapng"
is "a port that does not open costs no earlier capture" \
	"$status $(head -c 4 "$TMP/philips.pcapng" | od -An -tx1)" '5  0a 0d 0d 0a'
capture "$TMP/default.pcapng"
stop "$monitor"
ok "one that does replaces it" test "$(wc -c <"$TMP/default.pcapng")" -lt \
	"$(wc -c <"$TMP/philips-v1.pcapng")"

run signagectl -d "$dev" monitor --pcap "$dev"
fails "binary is never written to a terminal" 2 'is a terminal'
run sh -c "signagectl -d $dev monitor --pcap - >$dev"
fails "nor to one on standard output" 2 'standard output is a terminal'
run signagectl -d "$dev" monitor --pcap - --json
fails "JSON and a capture cannot share standard output" 2 'cannot share'
run signagectl -d "$dev" monitor --pcap "$TMP/none/file"
fails "a file that cannot be made is named" 2 "cannot write $TMP/none/file"
run signagectl -d "$dev" monitor --pcap /dev/full
fails "a full disk is a failure" 1 'No space left'

mkfifo "$TMP/log"
spawn signagectl decode "$TMP/log" >"$TMP/decoded"
to_decode() {
	exec signagectl -d "$dev" monitor >"$TMP/log" 2>/dev/null
}
spawn to_decode
wait_until test -s "$TMP/decoded"
tell send "$on"
ok "decode follows a running monitor" wait_until has_lines "$TMP/decoded" ' rx .*power is on'
stop "$pid"

run dissect event frame.packet_flags_direction attempt reply reason expert.timeout _ws.col.Info \
	<tests/cli/fixtures/capture-1.pcapng
is "a version 1 capture from the module has both directions, and the timeout" "$out" "$(lines \
	'4|0x00000002|1|0|||tx: get power' \
	'6|0x00000001||0|3||rejected: checksum is BE, should be 3E' \
	'5|0x00000000|1|0||1|timeout: get power' \
	'4|0x00000002|2|0|||tx: get power' \
	'3|0x00000001|2|1|||rx: power is on')"

done_testing
