#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Bash completion offers the commands, and each model's properties and values.

export LC_ALL=C
. tests/scripts/tap.sh
. tools/packaging/signagectl.bash

# offers LINE: the candidates at its end, on one line. Readline starts a word after "=".
offers() {
	COMP_LINE=$1 COMP_POINT=${#1}
	_signagectl "${1%% *}" "${1##*[ =]}"
	echo "${COMPREPLY[*]}"
}

cat >"$TMP/rig.ini" <<END
[defaults]
device = $TMP/port
model = planar-ps

[left]
id = 1
groups = wall, lobby
[Menu]
id = 2
model = popai
END

like "it is registered for both programs" "$(complete -p signagectl signage-attach | wc -l)" '^2$'
is "a command is completed" "$(offers 'signagectl prop')" properties
is "a command is completed after options" "$(offers 'signagectl -i 2 --timeout 5 stat')" \
	"stats status"
is "a model is completed" "$(offers 'signagectl -m planar')" "planar-ps planar-ps-noid"
is "a model is completed after =" "$(offers 'signagectl --model=iiy')" iiyama-lh54
is "a command's own options are offered" "$(offers 'signagectl set --sy')" --sync
is "another command's options are not" "$(offers 'signagectl models --sy')" ""
is "nothing is offered for a free number" "$(offers 'signagectl set --stagger ')" ""

is "a property is completed" "$(offers 'signagectl -m iiyama-lh54 get pow')" power
is "the model may follow the command" "$(offers 'signagectl get --model=hitachi-ds treb')" treble
is "a model lacks another's properties" "$(offers 'signagectl -m iiyama-lh54 get treb')" ""
like "get offers what is read-only" "$(offers 'signagectl -m po-5502 get te')" temperature
is "set does not" "$(offers 'signagectl -m po-5502 set temperatu')" ""
is "a value is completed" "$(offers 'signagectl -m planar-ps set power ')" "off on"
is "capitals are accepted" "$(offers 'signagectl -m planar-ps set input HD')" hdmi1
is "a property follows a value" "$(offers 'signagectl -m planar-ps set power on vol')" volume
is "an action's argument is completed" "$(offers 'signagectl -m planar-ps do key me')" menu
is "do offers no property" "$(offers 'signagectl -m planar-ps do powe')" ""
is "encode completes as set does" "$(offers 'signagectl -m popai encode set power of')" off
is "an unknown model offers nothing, silently" "$(offers 'signagectl -m no get p' 2>&1)" ""

rig="signagectl -r $TMP/rig.ini"
is "a rig's displays and groups are offered" "$(offers "$rig -t ")" "Menu all left lobby wall"
is "a list of targets goes on after a comma" "$(offers "$rig -t left,w")" left,wall
is "a display has its model's values" "$(offers "$rig -t left set input s-")" s-video
is "displays of several models have properties too" \
	"$(offers "$rig -t all set auto-dim")" auto-dimming

mkdir "$TMP/models"
cp tests/cli/fixtures/model-1.ini "$TMP/models/hall.ini"
is "an installed model file is offered" \
	"$(SIGNAGE_MODELS=$TMP/models offers 'signagectl -m ha')" hall
is "a file's values are offered" "$(offers "signagectl -m $TMP/models/hall.ini set input usb-")" \
	usb-c
printf '%s\n' '[hall]' 'id = 3' 'model = models/hall.ini' >>"$TMP/rig.ini"
is "a rig's model file is found beside it" "$(offers "$rig -t all set fan-s")" fan-speed
is "--export completes a model" "$(offers 'signagectl models --export hit')" hitachi-ds

# The program runs only in guests, so its help is read out of it.
signage-attach() {
	grep -aE '^  +-' "$B/bin/signage-attach"
}
is "signage-attach completes a model" "$(offers 'signage-attach -m hit')" hitachi-ds
is "signage-attach completes an option" "$(offers 'signage-attach --dae')" --daemon

offers "signagectl -m \$(>$TMP/ran) get " >/dev/null
ok "nothing on the line is run" test ! -e "$TMP/ran"

done_testing
