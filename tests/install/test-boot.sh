#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# In a guest that has booted systemd and udev from the packages, with rig.ini.

. tests/scripts/tap.sh

WAIT_LIMIT=90
ID=by-id/usb-QEMU_QEMU_USB_SERIAL_1-0000:00:01.0-1-if00-port0
PLACE=by-path/pci-0000:00:01.0-usb-0:1:1.0-port0
MODEM=/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_MODEM-if00-port0

uart() {
	echo "/dev/$(ls "/sys/bus/pci/devices/0000:00:$1.0/tty")"
}

tty_name() {
	basename "$(readlink -f "$1")"
}

unit_is() {
	[ "$(systemctl is-active "signage-attach@$2")" = "$1" ]
}

is_up() {
	[ -e /dev/signage/$ID ] && unit_is active "$(tty_name /dev/serial/$ID)"
}

as() {
	runuser -u "$1" -- sh -c "$2"
}

unplug() {
	echo unplug >&3
	wait_until test ! -e /dev/serial/$ID -a ! -e /dev/signage/$ID
}

plug() {
	echo plug >&3
	wait_until test -e /dev/serial/$ID
}

# replug_as DEVICE: with the adapter named so in the rig.
replug_as() {
	sed "s|/dev/signage/$ID|$1|" "$TMP/rig.ini" >/etc/signage/rig.ini
	unplug
	plug
}

udevadm settle
# shellcheck source=/dev/null # written by the runner
. /etc/guest.conf
exec 3<>"$GUEST_CONTROL"
stty raw -echo <&3
cp /etc/signage/rig.ini "$TMP"

if ! ok "the adapter's port comes up by itself" wait_until is_up; then
	diag "$(ls -lR /dev/serial /dev/signage*; journalctl -b -n 60 --no-pager)"
	bail_out "no port"
fi
first=$(tty_name /dev/serial/$ID)
lobby=$(tty_name /dev/lobby)
ok "so does the 16550A's" wait_until unit_is active "$lobby"
udevadm settle
node=$(readlink -f /dev/signage/$ID)
like "the module is the one that DKMS built" "$(modinfo -n n_signage)" /dkms/
is "the service has reported its node" \
	"$(systemctl show -P StatusText "signage-attach@$first")" "Attached as $node"
is "the node belongs to dialout" "$(stat -c '%U %G %a' "$node")" "root dialout 660"
is "it has a link by path" "$(readlink -f /dev/signage/$PLACE)" "$node"
ok "the 16550A has a link by tty" test -c "/dev/signage/by-tty/$lobby"
like "the speed is the rig's" "$(stty -F /dev/serial/$ID)" 'speed 19200 '
like "or else the model's" "$(stty -F /dev/lobby)" 'speed 4800 '
is "the confined service sets the receive trigger" \
	"$(cat "/sys/class/tty/$lobby/rx_trig_bytes")" 1
is "and the adapter's latency" "$(cat "/sys/bus/usb-serial/devices/$first/latency_timer")" 1
ok "systemd has no complaint about the units" \
	systemd-analyze verify --man=no --recursive-errors=no "signage-attach@$first.service" \
	signage-mqtt.service signage-share.service

ok "there is another adapter" test -c $MODEM
is "only the two named ports are attached" "$(find /sys/class/signage -type l | wc -l)" 2
is "only they have a service" "$(systemctl --all --no-legend list-units 'signage-attach@*' |
	wc -l)" 2
like "ModemManager is told to skip a named port" "$(udevadm info /dev/serial/$ID)" ID_MM_PORT_IGN
unlike "and no other" "$(udevadm info $MODEM)" 'ID_MM_PORT_IGN|signage'

useradd -G dialout player
useradd visitor
spawn signage-sim -m planar-ps -i 3 -s 19200 --device "${SIGNAGE_TEST_USB#*:}" >"$TMP/wall"
spawn signage-sim -m po-5502 --device "${SIGNAGE_TEST_UART#*:}" >"$TMP/lobby"
wait_until test -s "$TMP/wall" -a -s "$TMP/lobby" || bail_out "no simulators"
ctl="signagectl --timeout 10000"
is "a member of dialout controls the display" \
	"$(as player "$ctl -t wall set volume 37 && $ctl -t wall get volume")" 37
is "and the one on the 16550A" "$(as player "$ctl -t lobby get power")" on
run as visitor "$ctl -t wall set volume 99"
like "anyone else is refused" "$status $out$err" '^5 .*permission denied'

echo 'share-pty = /run/signage-share/lobby' >>/etc/signage/rig.ini
ok "the service that shares ports starts" systemctl start signage-share
is "its pty belongs to dialout" "$(stat -L -c '%G %a' /run/signage-share/lobby)" "dialout 660"
is "a member of dialout reaches the display through it" \
	"$(as player "$ctl -d /run/signage-share/lobby -m po-5502 get power")" on
systemctl stop signage-share
ok "stopped, it has removed its link" test ! -L /run/signage-share/lobby
cp "$TMP/rig.ini" /etc/signage

ok "an unplug takes the link away" unplug
ok "and stops the service, without a failure" wait_until unit_is inactive "$first"
plug
ok "the port returns under the same link" wait_until is_up
is "the display answers there" "$(as player "$ctl -t wall get volume")" 37

# While the old tty is open, its number is not free.
exec 4<"/dev/$first"
unplug
plug
exec 4<&-
unlike "the adapter returns under another number" "$(tty_name /dev/serial/$ID)" "^$first\$"
ok "the port returns under the same link even so" wait_until is_up
is "the display answers there" "$(as player "$ctl -t wall get volume")" 37

for device in /dev/serial/$ID /dev/signage/$PLACE; do
	replug_as "$device"
	ok "the rig may name it as ${device%/*}" wait_until is_up
done
replug_as "/dev/$first"
ok "the rig may name it as a tty" wait_until is_up

replug_as "$TMP/another-port"
udevadm settle
is "once out of the rig, it is left alone" \
	"$(systemctl show -P Wants "dev-$first.device")$(find /sys/class/signage -type l | wc -l)" 1
cp "$TMP/rig.ini" /etc/signage
udevadm trigger --subsystem-match=tty
ok "back in the rig, it is attached by udevadm trigger" wait_until is_up

systemctl kill --signal=KILL "signage-attach@$first"
restarted() {
	[ "$(systemctl show -P NRestarts "signage-attach@$first")" = 1 ] && is_up
}
ok "a killed service comes back" wait_until restarted

systemctl restart "signage-attach@$first"
is "once the service has started, the link and the group are there" \
	"$(stat -L -c %G /dev/signage/$ID)" dialout
like "because it waits for udev" "$(systemctl show -P ExecStartPost "signage-attach@$first")" \
	'code=exited ; status=0'

ok "the packages can be purged" dpkg --purge signage-dkms signage-tools signage-mqtt
is "which detaches the ports" "$(ls /sys/class/signage)" ""

done_testing
