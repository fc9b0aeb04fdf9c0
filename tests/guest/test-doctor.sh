#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# doctor with the module, UARTs and users; and what only the module gives to a capture.

. tests/cli/ctl.sh

tty=${SIGNAGE_TEST_UART%:*}
usb=${SIGNAGE_TEST_USB%:*}

as_nobody() {
	run su nobody -c "$(command -v signagectl) --timeout 30s $*"
}

# with_ldiscs LINE...: runs doctor where the kernel seems to have those line disciplines.
with_ldiscs() {
	lines 'n_tty 0' "$@" >"$TMP/ldiscs"
	mount -o bind "$TMP/ldiscs" /proc/tty/ldiscs
	run signagectl doctor
	umount /proc/tty/ldiscs
}

run signagectl doctor
finds "with no device, it checks the module and lists the adapters" 5 \
	"ok module .* ok ldisc number 29 failed device no port is attached.* $usb"
with_ldiscs 'n_other 29'
finds "a missing module is noted, and a discipline that has its number" 5 \
	'note module n_signage is not loaded.* warning ldisc n_other has number 29 try: .*ldisc=N'
with_ldiscs 'n_signage 28' 'n_other 29'
finds "another number is noted" 5 'note ldisc number 28, and n_other has .*ldattach 28'
run signagectl -d /dev/ttyS0 doctor
finds "the kernel's console is named, and not queried" 1 "failed holders it is the kernel's console"

sim hitachi-ds -i 2 --device "${SIGNAGE_TEST_UART#*:}"
attach "$tty" -m hitachi-ds
run signagectl -i 2 --timeout 30s doctor
finds "a port from signage-attach passes every check" 0 \
	"$tty is attached as $dev ok permissions .* ok holders .* ok line 8N1, no flow control, \
carrier ignored ok latency .*trigger, in bytes, is 1 ok speed 9600 baud ok framings sicp \
ok counters .* ok display 2 answers in sicp"

spawn signagectl -d "$dev" monitor --pcap "$TMP/capture" >"$TMP/text"
wait_until test -s "$TMP/text"
ctl -i 2 get power
wait_until has_lines "$TMP/text" 'power is on'
stop "$pid"
packets=$(od -An -v -tx1 "$TMP/capture" | xargs)
like "a capture has the request as outbound" "$packets" \
	' 01 04 01 01 00 01 00 01 00 00 00 00 00 09 a6 02 00 00 00 03 01 19 bf( ..){9} 00 02 00 04 00 00 00 02 '
like "and the reply as inbound" "$packets" \
	' 01 03 01 03 00 .. 00 09( ..){4} 00 09 21 02 00 00 04 01 19 02 3d( ..){13} 00 02 00 04 00 00 00 01 '

chmod 600 "$dev"
as_nobody -d "$dev" doctor
finds "a node for root alone points to the udev rules" 5 \
	'failed permissions nobody may not use .*mode 600 try: install the udev rules'
chgrp dialout "$dev"
chmod 660 "$dev"
as_nobody -d "$dev" doctor
finds "a user outside the group is told to join it" 5 'try: "adduser nobody dialout"'
cp /etc/group "$TMP/group"
sed -i 's/^dialout:.*/&nobody/' /etc/group
as_nobody -d "$dev" -i 2 doctor
finds "a member needs no access to the tty" 0 \
	'note holders none seen.* note line unknown.* ok latency .* ok display 2'
cp "$TMP/group" /etc/group
run su nobody -c "while ! grep -q :nobody /etc/group; do : >/dev/shm/in; sleep 0.05; done;
	$(command -v signagectl) -d $dev doctor >/dev/shm/report; echo \$? >/dev/shm/status" &
wait_until test -e /dev/shm/in
sed -i 's/^dialout:.*/&nobody/' /etc/group
wait $!
status=$(cat /dev/shm/status) out=$(cat /dev/shm/report)
finds "one who has only just joined is told to log in again" 5 'try: log in again'
cp "$TMP/group" /etc/group
rm /dev/shm/in /dev/shm/report /dev/shm/status

before=$(signagectl port)
run signagectl -d "$tty" --timeout 500 --retries 0 doctor
finds "another ID is found through the module" 4 'no reply, but ID 2 answers'
tell garbage all
run signagectl -i 2 -m hitachi-ds --timeout 100 doctor
finds "and garbage" 4 'failed display 2 garbage'
tell garbage 0
tell echo all
tell drop all
run signagectl -i 2 -m hitachi-ds --timeout 30 doctor
finds "and an echo" 4 'failed display 2 echo'
tell drop 0
tell echo 0
model=philips
ctl doctor
finds "a framing that is off is named, with the command to enable it" 1 \
	'failed framings sicp, but .* port framings sicp-classic .*not asked'
model=hitachi-ds
is "an attached port is never changed" "$(signagectl port)" "$before"

run signagectl port baud 19200
ctl -i 2 doctor
finds "a speed other than the model's is a warning" 0 'warning speed 19200 .*port baud 9600'
ctl -i 2 -s 4800 doctor
finds "and one other than was asked for a failure" 1 'failed speed 19200 .*port baud 4800'
stty -F "$tty" 9600 -clocal
ctl -i 2 doctor
finds "a line that needs a carrier is a warning" 0 'warning line .*carrier needed try: stty'
stty -F "$tty" clocal cs7 parenb crtscts
hasty -i 2 --retries 0 doctor
finds "a wrong format and flow control fail" '[14]' 'failed line 7E1, RTS/CTS flow control'
stty -F "$tty" cs8 -parenb -crtscts
echo 8 >"/sys/class/tty/${tty#/dev/}/rx_trig_bytes"
ctl -i 2 doctor
finds "a UART's receive trigger is checked" 0 'warning latency .*is 8 try: .*rx_trig_bytes'
stop "$attacher"

model=planar-ps-noid
dev=$tty
spawn getty -L 9600 "${tty#/dev/}"
has_terminal() {
	[ "$(cut -d ' ' -f 7 "/proc/$1/stat")" != 0 ] && [ "$(readlink "/proc/$1/fd/0")" = "$tty" ]
}
wait_until has_terminal "$pid"
ctl doctor
finds "a real getty is named" 1 "failed holders getty \(pid $pid\)"
as_nobody -d "$tty" doctor
finds "also to a user who may not open the tty" 5 "failed permissions .* getty \(pid $pid\)"
stop "$pid"
stop "$sim"

dev=$usb
impersonate ModemManager /dev/null
mkdir -p /run/udev/data
record=/run/udev/data/c$(cat "/sys/class/tty/${usb#/dev/}/dev")
echo E:ID_MM_CANDIDATE=1 >"$record"
ctl doctor
finds "ModemManager is a warning while it may probe the port" 0 'warning holders ModemManager'
finds "an FTDI adapter has its low latency while signage uses it" 0 \
	'ok latency low latency is on, .*timer, in ms, is 1'
echo E:ID_MM_PORT_IGNORE=1 >>"$record"
ctl doctor
finds "ModemManager is none once it is told to keep off" 0 'ok holders'
stop "$pid"
rm -r /run/udev

spawn ldattach -d -s 9600 -8n1 29 "$usb" 2>/dev/null
is_attached() {
	signagectl ports | grep -q "${usb#/dev/}"
}
wait_until is_attached
# As on a real adapter; the emulated one starts at 0.
echo 16 >"/sys/class/tty/${usb#/dev/}/device/latency_timer"
ctl doctor
finds "ldattach leaves the adapter slow" 0 \
	'ok holders .*warning latency low latency is off, .*is 16 try: .*latency_timer'
stop "$pid"

done_testing
