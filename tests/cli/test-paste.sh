#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Bytes as other programs and the manuals print them, for decode and raw.

. tests/cli/ctl.sh

# Each line: the text, a tab, and the bytes that it stands for.
while IFS='	' read -r text bytes; do
	run signagectl --json decode "$text"
	is "decode reads $text" "$status $(json .bytes | xargs)" "0 $bytes"
done <<'END'
b'\x06\x01\x00\x18\x02\x1d'	06 01 00 18 02 1D
b\x06\x01\x00\x18\x02\x1d	06 01 00 18 02 1D
bytearray(b'!\x01\x00\x00\x04\x01\x19\x02>')	21 01 00 00 04 01 19 02 3E
ser.write(b"801s#050\r")  # contrast	38 30 31 73 23 30 35 30 0D
[b'401+\r', b'401-\r']	34 30 31 2B 0D 34 30 31 2D 0D
b'\t\x01\x00\xac\r\x00\x01\x00\xa8'	09 01 00 AC 0D 00 01 00 A8
"\x02\x00\x01\x01\x00\x08\x012\x03"	02 00 01 01 00 08 01 32 03
'\x02\x00\x01\x01\x00\x08\x01-\x03'	02 00 01 01 00 08 01 2D 03
bytes.fromhex("05 01 00 19 1D")	05 01 00 19 1D
[6,1,0,24,2,29]	06 01 00 18 02 1D
6 1 0 24 2 29	06 01 00 18 02 1D
bytes([0xA6, 1, 0, 0, 0, 3, 1, 25, 188])	A6 01 00 00 00 03 01 19 BC
[-90, 1, 0, 0, 0, 3, 1, 25, -68]	A6 01 00 00 00 03 01 19 BC
<Buffer a6 01 00 00 00 03 01 19 bc>	A6 01 00 00 00 03 01 19 BC
Buffer.from('050100191d', 'hex')	05 01 00 19 1D
Uint8Array(5) [ 5, 1, 0, 25, 29 ]	05 01 00 19 1D
{"type":"Buffer","data":[5,1,0,25,29]}	05 01 00 19 1D
&h05,&h01,&H00 &h19&h1D	05 01 00 19 1D
801s!001\r	38 30 31 73 21 30 30 31 0D
801s#050<CR>	38 30 31 73 23 30 35 30 0D
801s!001	38 30 31 73 21 30 30 31 0D
401-	34 30 31 2D 0D
[f01 G01 21]	66 30 31 20 47 30 31 20 32 31 0D
Get Example:[f01 G02 22]	66 30 31 20 47 30 32 20 32 32 0D
Power on: A60100000004011802B8	A6 01 00 00 00 04 01 18 02 B8
On (01) 02 00 00 01 00 01 01 01 03	02 00 00 01 00 01 01 01 03
TX: A6 01 00 00 00 03 01 19 BC	A6 01 00 00 00 03 01 19 BC
TX:050100191D	05 01 00 19 1D
RX <- 06 01 01 00 06 00	06 01 01 00 06 00
>> 401+\r	34 30 31 2B 0D
12:00:01 05 01 00 19 1D	05 01 00 19 1D
[12:00:01.123] Sent (5 bytes): 05-01-00-19-1D	05 01 00 19 1D
2026-03-01T08:00:00.1Z DEBUG tx 05 01 00 19 1D	05 01 00 19 1D
2026-03-01 08:00:00,123 INFO Sending b'\x05\x01\x00\x19\x1d'	05 01 00 19 1D
05:01:00:19:1D	05 01 00 19 1D
00000000: 0501 0019 1d                             .....	05 01 00 19 1D
END

while IFS='	' read -r text cause; do
	run signagectl decode "$text"
	fails "decode refuses $text" 2 "$cause"
done <<'END'
[2,0,1,1,0,8,1,50,3]	byte 8 is 0x50 or 0x32
TX: 05 01 00 19 1D RX: 06 01 01 19 02 1D	"RX" is not hex
TX: A6 01 0Z	"0Z" is not hex
<Buffer 05 01 00 19 1d ... 14 more bytes>	is not hex
b'\x06\x01	closing '
b'\x6'	no byte at
0000000 0105 1900 001d	may be swapped
00000000: 0501 0019 1d  ..A..	neither hex nor
56001	odd number of digits
END

run signagectl decode '[6,1,0,24,2,29]'
fails "decimal is said to be assumed" 0 'read as decimal'
run signagectl decode 6 1 0 18 1 1e
is "what can only be hex needs no remark" "$status$err" 0
run signagectl decode 6 1 1 0 15 13
fails "hex is said to be assumed" 0 'read as hex, which'
run signagectl decode 2 0 1 1 0 8 1 50 3
fails "numbers with spaces stay hex where both are valid" 0 'decimal would give another'
run signagectl decode 'TX: FF:05:01:00:19:1D'
like "a label takes no byte with it" "$status $out" '^1 FF 05 .*invalid'
run signagectl decode '<FF> <05> <01> <00> <19> <1D>'
like "nor is a byte taken for one" "$status $out" '^1 FF 05 .*invalid'
run signagectl -m planar-ps-noid decode 56 30
like "hex is not taken for characters" "$status $out" '^1 56 30 '
run signagectl -m planar-ps-noid decode 56001
like "unless it cannot be hex, and the model is known" "$status $out" '^0 .*set mute on'
run signagectl decode 'TX: f01 G01 22\r'
like "a broken frame of characters is explained" "$status $out" '^1 66 .*should be 21'

three="$(lines '38 30 31 73 23 30 35 30 0D' '66 30 31 20 47 30 31 20 32 31 0D' '34 30 31 2B 0D')"
while read -r dump; do
	sed -n "/^-- $dump\$/,/^--/{/^--/!p}" >"$TMP/dump" <<'END'
-- xxd
00000000: 3830 3173 2330 3530 0d66 3031 2047 3031  801s#050.f01 G01
00000010: 2032 310d 3430 312b 0d                    21.401+.
-- hexdump
00000000  38 30 31 73 23 30 35 30  0d 66 30 31 20 47 30 31  |801s#050.f01 G01|
00000010  20 32 31 0d 34 30 31 2b  0d                       | 21.401+.|
00000019
-- od
0000000 38 30 31 73 23 30 35 30 0d 66 30 31 20 47 30 31
0000020 20 32 31 0d 34 30 31 2b 0d
0000031
-- wireshark
0000   38 30 31 73 23 30 35 30 0d 66 30 31 20 47 30 31   801s#050.f01 G01
0010   20 32 31 0d 34 30 31 2b 0d                         21.401+.
-- socat
> 2026/03/01 08:00:00.000100  length=20 from=0 to=19
 38 30 31 73 23 30 35 30 0d 66 30 31 20 47 30 31 20 32 31 0d
< 2026/03/01 08:00:00.020100  length=5 from=0 to=4
 34 30 31 2b 0d
-- node
Uint8Array(25) [
  56, 48, 49, 115, 35, 48, 53,
  48, 13, 102, 48, 49, 32, 71,
  48, 49, 32, 50, 49, 13, 52,
  48, 49, 43, 13
]
END
	run signagectl --json decode "$TMP/dump"
	is "decode reads what $dump prints" "$status $(json .bytes)" "0 $three"
done <<END
$(lines xxd hexdump od wireshark socat node)
END

# The display is played from here, since the simulator knows only what the tables do.
# exchange REPLIES ARGUMENT...: runs raw, and answers once its frame has arrived.
exchange() {
	replies=$1
	shift
	forget
	spawn signagectl -d "$dev" --timeout 30s "$@" >"$TMP/out" 2>"$TMP/err"
	wait_until has_lines "$log" '^rx' || bail_out "raw sent nothing: $(cat "$TMP/err")"
	tell send "$replies"
	reap "$pid"
	status=$?
	out=$(cat "$TMP/out")
	err=$(cat "$TMP/err")
}

ack='06 01 01 00 06 00'
tcp philips --ignore all
exchange "$ack" -m philips raw 06 01 00 D2 06 D3
gives "raw sends a classic frame with data and an unknown code" 0 "$ack # display 1: accepted"
is "as it was given" "$(received)" '06 01 00 D2 06 D3'
exchange "$ack" raw 05 01 00 58 5C
gives "raw shows the acknowledgement of a command with no data" 0 "$ack # display 1: accepted"
exchange "$ack 06 01 01 D3 06 D3" -m philips raw 05 01 00 D3 D7
gives "and a report behind one" 0 "$(lines "$ack # display 1: accepted" \
	'06 01 01 D3 06 D3 # display 1: report of unknown code D3 with data 06')"
exchange '07 01 01 A1 31 32 A5' -m philips raw 06 01 00 A1 03 xx
is "raw works out a checksum for xx" "$status $(received)" '0 06 01 00 A1 03 A5'

forget
ctl raw 06 01 00 18 02
fails "a frame that is a byte short is not completed unasked" 2 'would be 1D.*xx'
ctl raw 6 1 0 24 2 xx
fails "nor one that could be hex or decimal" 2 'both in hex and in decimal'
ctl raw 07 01 00 18 02 xx
fails "nor one of the wrong length" 2 'length byte'
ctl raw 06 01 01 19 02 1D
fails "a known report is no request" 2 'power is on'
is "and none of those was sent" "$(received)" ''

tcp planar-ps
ctl raw 'Power on: 801s!001  Power off: 801s!000'
is "a frame is never taken for a label" "$status $(received)" '2 '
for text in 'TX: 801s!001<CR> RX: 401-<CR>' '801s!001<CR> -> 401+<CR>' 'on: 801s!01 off: 801s!000' \
	'TX: A60100000004011802B RX: 21 01 00 00 04 01 00 00 25'; do
	run signagectl decode "$text"
	like "nor in $text" "$status" '^[12]$'
done
for brackets in '[]' '{}' '()'; do
	run signagectl decode "$(printf '%.1s2, 0, 1, 1,\n 0, 8, 1, 50, 3%s' "$brackets" "${brackets#?}")"
	like "a list in $brackets that wraps stays decimal" "$status $out" '^0 .*volume 50$'
done
run signagectl decode "$(printf 'A601\n000000 03\n0119BC')"
like "zeros inside a frame are no offset of a dump" "$status $out" '^0 .*get power'
run signagectl decode 'Buffer.from([2,0,1,1,0,8,1,50,3])'
fails "code with a dot is no file name" 2 'both in hex and in decimal'

tcp po-5502
ctl raw f01 G01 xx
is "raw takes characters, with their checksum worked out" "$status $(received)" \
	'0 66 30 31 20 47 30 31 20 32 31 0D'

tcp popai --ignore all
exchange '02 00 01 02 00 01 01 01 03 02 00 02 03 04 03 00 01 01 03' raw 02 00 00 01 00 01 01 01 03
like "raw shows a refusal behind another reply to a broadcast" "$status $(echo "$out" | xargs)" \
	'^3 .*display 1: accepted.*display 2: refused'

done_testing
