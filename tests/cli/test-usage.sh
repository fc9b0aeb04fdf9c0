#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The command line, and the commands that need no device.

. tests/cli/ctl.sh

run signagectl --version
like "--version gives the version" "$status $out" '^0 signagectl [0-9]+\.[0-9]+\.[0-9]+$'

run signagectl --help
commands=$(echo "$out" | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p')
like "--help lists the commands" "$status $(echo "$commands" | xargs)" '^0 get set do status '
manual=Documentation/man/signagectl.rst
missing=
for command in $commands; do
	run signagectl "$command" --help
	echo "$status $out" | grep -q "^0 Usage: .* $command" || missing="$missing $command"
	grep -q "^\*\*$command\*\*" "$manual" || missing="$missing $command(1)"
	for option in $(echo "$out" | sed -n 's/^ \{2,6\}\(-., \)\?--\([a-z-]*\).*/\2/p'); do
		grep -q -- "--$option" "$manual" || missing="$missing $option"
	done
done
is "each command has help, and the man page has it and its options" "$missing" ""

while IFS='|' read -r name arguments cause; do
	# shellcheck disable=SC2086 # several words
	run signagectl $arguments
	fails "$name is bad usage" 2 "$cause"
done <<EOF
no command||no command
a misspelt command|staus|did you mean "status"
a misspelt option|models --jsno|did you mean "json"
an option with no value|models -m|-m needs a value
a value for a switch|models --json=1|--json takes no value
an option given twice|-t a -t b get power|--targets is given twice
another command's option|get power --force|get takes no --force
a missing argument|get|too few arguments; usage: .* get PROPERTY
a spare argument|models x|too many arguments
a misspelt model|-m planar get power|did you mean "planar-ps"
a device with no model|-d $TMP/x get power|no model for $TMP/x; give -m
a hex ID|-i 0x10 get power|IDs are decimal
an ID that the model lacks|-d $TMP/x -m planar-ps -i 99 get power|its IDs are 1-98
an odd speed|-s 9601 get power|not a standard speed
a timeout of 0|--timeout 0 get power|give 1-60000 ms
too many retries|--retries 11 get power|give 0-10
a device beside a rig|-d $TMP/x -r $TMP/y get power|--device does not go with a rig
an ID beside a rig|-r $TMP/y -i 2 get power|--ids does not go with a rig
a missing rig file|-r $TMP/y get power|cannot read $TMP/y: No such file
--sync with --stagger|-d $TMP/x -m popai set power on --sync --stagger 1|contradict
a bad MAC|wake 12:34 --wake-address 127.0.0.1|bad MAC address
a misspelt port setting|-d $TMP/x port gurad 1|did you mean "guard"
a classic framing in company|-d $TMP/x port framings sicp,sicp-classic|enable it alone
EOF

run signagectl -m nothing --json models
is "a usage error is JSON too, wherever --json stands" "$status $(json .status)" "2 invalid"
run signagectl "$(printf 'a\033[2J\377')" --json
is "a message shows control characters as text" "$(json .error | cut -d '"' -f 2)" 'a\x1B[2J\xFF'
run sh -c 'signagectl models >/dev/full'
fails "output that cannot be written is a failure" 1 'cannot write'

run signagectl models
like "models gives framing, speed and IDs" "$out" '^po-5502 +f-frame +4800 +1-100 '
run signagectl models --json
is "models lists every model as JSON" "$(json '.models | map(.name) | join(" ")')" \
	"$(lines iiyama-lh54 hitachi-ds po-5502 planar-ps planar-ps-noid popai philips philips-v1 \
		philips-v187 philips-fd | xargs)"
run signagectl properties -m planar-ps
like "properties gives access and range" "$out" '^sharpness +get,set +0-10 '
like "properties marks what needs --force" "$out" '^factory-reset +do,force .*\(inferred\)$'
run signagectl -m popai --json properties Volume POWER
is "properties has numbers as numbers" "$(json '.properties | map([.name, .max, .choices])')" \
	'[["volume",100,[]],["power",null,["on","off"]]]'
run signagectl -m popai properties volum
fails "properties offers the nearest name" 2 'did you mean "volume"'

while IFS='|' read -r arguments bytes; do
	# shellcheck disable=SC2086 # several words
	run signagectl encode $arguments
	gives "encode $arguments" 0 "$bytes"
done <<EOF
-m iiyama-lh54 set Input HDMI 1|A6 01 00 00 00 07 01 AC 0D 00 00 00 00
-m iiyama-lh54 set input media player|A6 01 00 00 00 07 01 AC 16 00 00 00 1B
-m hitachi-ds set volume 50 % audio-out-volume 077|A6 01 00 00 00 05 01 44 32 4D 98
-m hitachi-ds do auto-adjust|A6 01 00 00 00 05 01 70 40 00 93
-m po-5502 set volume 30|66 30 31 20 53 30 32 20 30 30 31 45 20 36 32 0D
-m planar-ps -i all set brightness 76|38 39 39 73 24 30 37 36 0D
-m planar-ps-noid set mute on|35 36 30 30 31 0D
-m popai -i all do factory-reset|02 00 00 01 FF 00 00 03
-m philips get power|05 01 00 19 1D
EOF
run signagectl -m hitachi-ds encode set volume 50
fails "encode names the packed fields that are missing" 2 audio-out-volume
run signagectl -m popai encode set volume 1 0
fails "two numbers are not joined into one value" 2 '"0" is left over'
run signagectl -m popai encode set power on volme 5
fails "a misspelt second property is not taken for a value" 2 'volme.*volume'
run signagectl -m popai encode set volume -5
fails "a negative number is a value, not an option" 2 0-100
run signagectl -m popai encode set power on volume
fails "a property with no value is named" 2 'volume has no value'

on='21 01 00 00 04 01 19 02 3E'
for form in "$on" 2101000004011902'3e' '0x21,0x01,0x00,0x00,0x04,0x01,0x19,0x02,0x3E' \
	'\x21\x01\x00\x00\x04\x01\x19\x02\x3e' '21h 01h 00h 00h 04h 01h 19h 02h 3Eh'; do
	run signagectl decode "$form"
	gives "decode reads $form" 0 "$on # display 1: power is on"
done
run signagectl decode A6 01 00 00 00 03 01 19 00 "$on"
gives "decode gives the right checksum, and goes on after a bad frame" 1 \
	"$(lines 'A6 01 00 00 00 03 01 19 00 # invalid: checksum is 00, should be BC' \
		"$on # display 1: power is on")"
lines '# from a forum' 'a60100000004' 011802b8 'A6 01 00' '05 01 00 19 1D' >"$TMP/hex"
run signagectl decode --json <"$TMP/hex"
is "decode reads standard input, with a frame over two lines and one cut short" \
	"$status $(json '[.kind, .framing, .values]' | xargs)" \
	'1 [request,sicp,{power:on}] [invalid,sicp,{}] [request,sicp-classic,{power:null}]'
run signagectl -m hitachi-ds --json decode 21 01 00 00 05 01 0F 4D 00 66
is "decode has numbers as numbers" "$(json '[.id, .values.hours]')" '[1,19712]'
run signagectl decode A6 0Z
fails "decode names what is not hex" 2 '"0Z" is not hex'
run signagectl decode </dev/null
fails "decode of nothing is bad usage" 2 'no bytes'

mkfifo "$TMP/stream"
spawn signagectl decode "$TMP/stream" >"$TMP/live"
exec 3>"$TMP/stream"
lines 'A6 01 00 00 00 03 01 19 BC' '21 01 00' >&3
ok "decode follows a pipe of hex" wait_until has_lines "$TMP/live" 'get power'
lines '00 04 01 19 02 3E' >&3
ok "and waits for the rest of a frame" wait_until has_lines "$TMP/live" 'power is on'
lines '' 'A6 0Z' >&3
exec 3>&-
reap "$pid"
is "a bad line ends the stream, and keeps what came before" "$? $(wc -l <"$TMP/live")" '2 2'
run sh -c "{ echo '$on'; sleep 0.2; echo 0Z; } | signagectl decode"
fails "its number counts from the start of the stream" 2 'standard input:2: '
run sh -c "echo '$on' | iconv -t UTF-16 | signagectl decode"
gives "a pipe may carry UTF-16" 0 "$on # display 1: power is on"

run signagectl decode tests/cli/fixtures/capture-1.log
gives "decode gives a version 1 log its meanings again" 1 \
	"$(grep -v SPDX tests/cli/fixtures/capture-1.log | tr -s ' ')"
sed 's/  #.*//; s/$/\r/' tests/cli/fixtures/capture-1.log | iconv -t UTF-16 >"$TMP/log"
run signagectl decode --json "$TMP/log"
is "decode reads a log saved as UTF-16, and knows a reply by its request" \
	"$(json 'select(.latency_ms) | [.latency_ms, .values]' | xargs)" \
	'[19.792,{power:on}] [21.004,{protocol-version:1}]'

run signagectl -d "$TMP/none" -m iiyama-lh54 keys
fails "keys names the models that have pass-through" 2 'planar-ps and planar-ps-noid can'
run signagectl -d "$TMP/none" -m planar-ps -i 1,2 keys
fails "keys takes one display" 2 'one display'

done_testing
