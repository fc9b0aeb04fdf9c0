#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Displays behind ser2net: raw, in telnet mode, and with RFC 2217.

. tests/cli/ctl.sh

# server ACCEPTER SPEED: serves the current pty, and sets $address.
server() {
	address=127.0.0.1:$(python3 -c 'import socket
print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
	lines 'connection: &display' "  accepter: $1,${address%:*},${address#*:}" \
		"  connector: serialdev(nouucplock),$dev,${2}n81,local" >"$TMP/ser2net.yaml"
	spawn "$B/tests/cli/ser2net" -n -u -c "$TMP/ser2net.yaml" >>"$TMP/ser2net.log" 2>&1
	wait_until grep -q "$(printf '0100007F:%04X 00000000:0000 0A' "${address#*:}")" /proc/net/tcp ||
		bail_out "no ser2net: $(cat "$TMP/ser2net.log")"
}

# With ID 255, every frame has an FF in it.
pty iiyama-lh54 -i 1,255 --strict-speed
server tcp 9600
dev=tcp://$address
ctl -i 255 get power
gives "raw TCP passes FF" 0 on
dev=rfc2217://$address
ctl get power
fails "a raw server is not taken for one with RFC 2217" 5 'does not speak RFC 2217.*tcp://'

pty iiyama-lh54 -i 1,255 --strict-speed -s 19200
server 'telnet(rfc2217),tcp' 2400
dev=rfc2217://$address
ctl -s 19200 -i 255 set power off
is "RFC 2217 sets the speed, and passes FF as it is" "$status $(received | tail -1)" \
	"0 A6 FF 00 00 00 04 01 18 01 45"
ctl -s 19200 -i 255 get power
gives "in both directions" 0 off
hasty get power
is "at the model's own speed, this display is silent" "$status" 4
run signagectl -d "$dev" -m "$model" -i 1 --timeout 300 detect
like "detect finds the speed through it" "$status $(echo "$out" | xargs)" '^0 .*baud = 19200'
lines '[left]' "device = $dev" "model = $model" 'baud = 19200' >"$TMP/rig.ini"
run signagectl -r "$TMP/rig.ini" --timeout 30s get power
gives "a rig gives the speed" 0 on

pty iiyama-lh54 -i 1,255
server 'telnet,tcp' 9600
dev=tcp://$address
run signagectl -d "$dev" -m "$model" -i 255 --timeout 300 get power
fails "a frame that telnet loses is blamed on telnet" 4 "speaks telnet.*rfc2217://$address"
run signagectl -d "$dev" -m "$model" --timeout 2s --json doctor
is "doctor recognises telnet, also where a reply comes" \
	"$(json '.checks[] | select(.cause) | .cause')" telnet
dev=rfc2217://$address
ctl get power
fails "telnet without RFC 2217 is named" 5 'does not speak RFC 2217'

done_testing
