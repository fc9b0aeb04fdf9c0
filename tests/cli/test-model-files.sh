#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Every command takes a model from a file, and none is upset by an odd one.

. tests/cli/ctl.sh

HALL=tests/cli/fixtures/model-1.ini
COMPLETED='21 01 00 00 04 01 00 00 25'
export SIGNAGE_MODELS="$TMP/models"
mkdir "$SIGNAGE_MODELS" "$TMP/my site"

# install_model NAME LINE...
install_model() {
	name=$1
	shift
	lines '[signage-model]' 'version = 1' "name = $name" "$@" >"$SIGNAGE_MODELS/$name.ini"
}

# An input and a command, by name

scripted "A6 01 00 00 00 07 01 AC 1F 00 00 00 12=$COMPLETED" \
	"A6 01 00 00 00 04 01 61 03 C0=$COMPLETED" \
	'A6 01 00 00 00 03 01 AD 08=21 01 00 00 07 01 AD 1F 00 01 00 95' \
	'A6 01 00 00 00 03 01 62 C7=21 01 00 00 04 01 62 03 44'
model=$HALL
ctl set input USB-C fan speed 3
is "an added input and an added command are set by name" "$status $(received)" \
	"0 $(lines 'A6 01 00 00 00 07 01 AC 1F 00 00 00 12' 'A6 01 00 00 00 04 01 61 03 C0')"
ctl get input fan-speed
gives "and read by name" 0 "$(lines 'input usb-c' 'fan-speed 3')"
ctl set fan-speed 5
fails "the file's range holds" 2 'fan-speed takes 0-4'
# example FIRST LAST: the lines of the manual that start so, and those between them.
example() {
	sed -n "/^    $1/,/^    $2/s/^    //p" Documentation/man/signage-model.rst
}

is "the manual opens with this file" "$(example '.signage-model' range | head -n 11)" \
	"$(grep . $HALL)"
install_model commands 'extends = philips' "$(example .treble 'form = label')"
run signagectl -m commands encode set treble 1 bass 2
gives "its example of commands works" 0 '07 01 00 42 01 02 47'
rm "$SIGNAGE_MODELS/commands.ini"

# Saved settings and logs

cp $HALL "$TMP/my site/hall.ini"
pty "$TMP/my site/hall.ini" --set fan-speed=4 --set input=usb-c
ctl save "$TMP/saved"
like "saved settings name the model" "$status $(grep -E '^(model|fan)' "$TMP/saved" | xargs)" \
	'^0 model = hall fan-speed = 4$'
pty $HALL
ctl apply "$TMP/saved"
ctl get input fan-speed
gives "and apply to a display of that model, wherever its file is" 0 \
	"$(lines 'input usb-c' 'fan-speed 4')"
lines '[a]' "device = $dev" 'model = ./hall.ini' >"$TMP/my site/rig.ini"
run signagectl -r "$TMP/my site/rig.ini" --timeout 30s --json apply "$TMP/saved"
is "also through a rig, whose paths start beside it" "$status $(json '.displays[0].model')" '0 hall'
sed 's|^model = hall|model = ./my site/hall.ini|' "$TMP/saved" >"$TMP/saved-for-path"
ctl apply "$TMP/saved-for-path"
fails "settings that name another file say which" 2 'is for /.*/my site/hall.ini, not /.*model-1'
run signagectl -r "$TMP/my site/rig.ini" properties fan-speed
like "properties takes the rig's model" "$out" '^fan-speed +get,set +0-4 +Speed of the fan'

spawn signagectl -d "$dev" -m "$TMP/my site/hall.ini" monitor >"$TMP/capture" 2>/dev/null
wait_until test -s "$TMP/capture"
tell send 21 01 00 00 04 01 62 03 44
wait_until has_lines "$TMP/capture" ' rx '
stop "$pid"
sed -i '2s/#.*//' "$TMP/capture"
run signagectl decode "$TMP/capture"
like "a log opens with the file that it was made with" "$status $(echo "$out" | xargs)" \
	'^0 .* model=hall file=/.*/my%20site/hall.ini .*fan-speed is 3'
rm "$TMP/my site/hall.ini"
run signagectl decode "$TMP/capture"
fails "without that file, it asks for the model" 2 'hall.ini is missing; give its model with -m'
run signagectl -m $HALL decode "$TMP/capture"
like "which then serves" "$out" 'fan-speed is 3'
sed 's/= hall$/= lobby/' $HALL >"$TMP/my site/hall.ini"
run signagectl decode "$TMP/capture"
fails "another model in that file's place does not" 2 'hall.ini is now lobby, not hall; give'
rm "$TMP/my site/hall.ini"
cp $HALL "$SIGNAGE_MODELS/hall.ini"
run signagectl decode "$TMP/capture"
like "one that is installed under its name does" "$out" 'fan-speed is 3'

# models

install_model broken 'extends = popai' '[x]' 'get = zz'
install_model popai 'extends = philips'
run signagectl --json models
is "models lists the folder's files behind the built-in ones" \
	"$status $(json '.models[-2:] | map([.name, (.file | type)]) | flatten | join(" ")')" \
	'0 philips-fd null hall string'
fails "and warns of those that cannot be used" 0 'broken.ini:6: get "zz".*popai.ini is never used'
run signagectl -m broken get power
fails "a bad file is a usage error, with its line" 2 'broken.ini:6: '
signagectl models --export philips >"$TMP/philips.ini"
run signagectl -m "$TMP/philips.ini" encode set power on
gives "an exported model loads" 0 '06 01 00 18 02 1D'
run signagectl --json models --export philips
is "and comes as JSON too" "$(json .text)" "$(cat "$TMP/philips.ini")"
run signagectl models --export hall
fails "a file is not exported" 2 'its file is .*/hall.ini'
run sh -c "cd '$TMP' && signagectl -m philips.ini properties"
fails "a file's name without a slash gets a hint" 2 'write ./philips.ini'

# What a model states

install_model far 'extends = iiyama-lh54' 'default-id = 7' 'broadcast-id = 255'
tcp far -i 7,8
echo "tcp-port = ${dev##*:}" >>"$SIGNAGE_MODELS/far.ini"
port=$dev dev=tcp://127.0.0.1
run signagectl -m far encode get power
gives "encode takes the default ID" 0 'A6 07 00 00 00 03 01 19 BA'
ctl -i all set power off
ctl -i 7,8 --json get power
is "an address has the model's TCP port, and a broadcast its ID" \
	"$(json '[.displays[].values.power] | join(" ")') $(received | head -n 1)" \
	'off off A6 FF 00 00 00 04 01 18 01 45'
ctl raw A6 FF 00 00 00 04 01 18 02 46
gives "raw awaits no reply to that broadcast" 0 sent
ctl --json get power
is "a command takes the default ID" "$(json '.displays[0] | [.id, .values.power]')" '[7,"on"]'
ctl doctor
finds "so does doctor" 0 'display 7.* answers'
forget
run signagectl -d "$dev" -m far --json detect
is "and detect, which names the model and the port" \
	"$(json '[.device, .models[], .displays[].id] | join(" ")') $(received | head -n 1)" \
	"$port far 7 8 A6 07 00 00 00 03 01 19 BA"
pty far
ctl get power
gives "the simulator has the default ID" 0 on

install_model slow 'extends = iiyama-lh54' 'timeout = 30s'
pty slow --delay 900
run signagectl -d "$dev" -m slow --retries 0 get power
gives "a reply is awaited for the model's timeout" 0 on
run signagectl -d "$dev" -m slow raw A6 01 00 00 00 03 01 19 BC
like "by raw too" "$status $out" '^0 .*power is on'
run signagectl -d "$dev" -m slow --retries 0 doctor
finds "and by doctor" 0 'display 1.* answers'

install_model paced 'extends = iiyama-lh54' 'gap = 400ms'
pty paced -i 1,2 --timestamps
lines '[defaults]' "device = $dev" 'timeout = 30s' '[a]' 'model = iiyama-lh54' '[b]' 'id = 2' \
	'model = paced' >"$TMP/rig.ini"
run signagectl -r "$TMP/rig.ini" -t b get power input
is "a model's gap holds behind another model on the chain" \
	"$(awk '$2 == "rx" { gap = $1 - last; last = $1; n++ } END { print n, (gap >= 4e8) }' "$log")" \
	'2 1'

# Odd models

install_model bare 'framing = sicp' '[fan-up]' 'set = 0x63' 'value = 1' '[key]' 'access = do' \
	'set = 0x64' 'range = 0-9' '[wall]' 'get = 0x23' 'set = 0x22' 'choices = on:1, off:0' \
	'[remote-key]' 'get = 0x65' '[dump]' 'get = 0x66' 'form = hex' '[auto-notification]' \
	'get = 0x68' 'set = 0x67' '[level]' 'get = 0x6a' 'set = 0x69' 'range = 10-90' \
	'scale = 10' '[level-auto]' 'set = 0x69' 'value = 0xff' '[shot]' 'set = 0x58' 'size = 0'
pty bare --standby-silent --set dump=AB
ctl doctor
finds "doctor says that a model without power cannot be asked" 0 'bare has no query'
ctl detect
fails "and so does detect" 2 'bare has no query'
for action in fan-up 'key 3' level-auto shot; do
	# shellcheck disable=SC2086 # with its argument
	ctl 'do' $action
	is "the simulator takes $action" "$status" 0
done
ctl raw A6 01 00 00 00 03 01 58 FD
like "raw awaits only an acknowledgment of a Set with no data" "$status $out" '^0 .*completed'
tell set 1 auto-notification 1
ctl get dump level
gives "and has a value for each property" 0 "$(lines 'dump 0x4142' 'level 10')"
ctl wall 1x1
fails "wall is refused" 2 'cannot tile'
ctl keys
fails "keys is refused" 2 'cannot pass its remote control on'
lines '[signage-settings]' 'version = 1' 'model = bare' '[settings]' 'wall = on' >"$TMP/saved"
ctl apply "$TMP/saved"
like "apply needs no wall-columns" "$status $(echo "$out" | xargs)" '^0 .* ok wall off on'
stop "$sim"
is "the simulator has come to no harm" $? 0

done_testing
