#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Adapters that stall, take no bytes or go away, and ttys that others use too.
#
# The USB adapter is the kernel's serial gadget. Its driver here, like pl2303 and ch341,
# has nothing but usb-serial's generic reading.

. tests/cli/ctl.sh

uart=${SIGNAGE_TEST_UART%:*}
driver=/sys/bus/usb-serial/drivers/carelink

has_gadget() {
	set -- "$driver"/ttyUSB*
	gadget=/dev/${1##*/}
	[ -c "$gadget" ]
}

stalls() {
	dmesg | grep -c 'urb stopped: -32'
}

has_stalled() {
	[ "$(stalls)" -gt "$1" ]
}

# stall MS
stall() {
	before=$(stalls)
	modprobe usb-stall ms="$1" || bail_out "cannot stall the adapter"
	rmmod usb-stall
	wait_until has_stalled "$before" || bail_out "usb-serial did not notice the stall"
}

# The first thread is a zombie while another is still closing the tty.
has_ended() {
	! grep -qs '^State:.[^Z]' "/proc/$1"/task/*/status
}

plug() {
	modprobe g_serial use_acm=0
	wait_until has_gadget || bail_out "no serial gadget"
}

modprobe -a dummy_hcd usb_f_serial usb-serial-simple
echo 0525 a4a6 >"$driver/new_id"
plug

sim iiyama-lh54 --device /dev/ttyGS0
attach "$gadget" -m iiyama-lh54
spawn signagectl -d "$dev" monitor >"$TMP/monitor"
monitor=$pid
for ms in 100 0; do
	ctl set volume $((ms / 2))
	stall $ms
	dogged get volume
	gives "an attached port recovers from a stall of $ms ms (0: until cleared)" 0 $((ms / 2))
done
ok "and a program that had it open goes on" wait_until has_lines "$TMP/monitor" 'volume is 0'
stop "$monitor"
stop "$attacher"

spawn signagectl -d "$gadget" -m "$model" watch power --interval 200 >"$TMP/watch" 2>&1
watcher=$pid
wait_until has_lines "$TMP/watch" 'power +on' || bail_out "watch sees nothing: $(cat "$TMP/watch")"
stall 100
tell set 1 power off
ok "a program on the bare tty recovers too" wait_until has_lines "$TMP/watch" 'power +off'
stop "$watcher"
stop "$sim"

# Until its far end has been opened, the gadget takes no bytes. The kernel alone would wait
# 30 s in each close, and without limit before that.
rmmod g_serial
plug
run timeout -s KILL 25 signagectl -d "$gadget" -m iiyama-lh54 set power on
fails "signagectl ends on an adapter that takes no bytes" 1 'could not be sent'
attach "$gadget" -m iiyama-lh54
run signagectl -d "$dev" -m iiyama-lh54 set power on
fails "so it does through the module" 1 'could not be sent'
kill "$attacher"
WAIT_LIMIT=20 ok "signage-attach obeys SIGTERM" wait_until has_ended "$attacher"
ok "and the port is detached" test ! -e "$dev"
rmmod g_serial usb-serial-simple dummy_hcd

sim iiyama-lh54 --device "${SIGNAGE_TEST_UART#*:}"
attach "$uart" -m iiyama-lh54
stty -F "$uart" 115200
tell offline 1
hasty get power
fails "after another program has changed the speed, the message names it" 4 \
	'115200 baud.*9600'
tell online 1
run signagectl -d "$dev" -m "$model" doctor
finds "and so does doctor" '[0-9]' '115200 baud, but iiyama-lh54 uses 9600.*--pin'
stop "$attacher"

stty -F "$uart" 1200
attach "$uart" -m iiyama-lh54 --pin
stty -F "$uart" 115200 cstopb crtscts 2>/dev/null
like "--pin keeps the line as it is" "$(stty -a -F "$uart" | xargs)" \
	'speed 9600 .* -cstopb .* -crtscts'
run signagectl -d "$dev" port baud 19200
fails "against signagectl too" 1 'pinned'
run signagectl -d "$dev" detect -i 7 --timeout 20
fails "detect passes over the other speeds" 4 'no display answered'
stop "$attacher"
like "detaching unpins it" "$(stty -F "$uart")" 'speed 1200 '
stop "$sim"

spawn signage-attach /dev/ttyS0 -s 115200 >"$TMP/console" 2>&1
wait_until has_lines "$TMP/console" '^/dev/signage' || bail_out "cannot attach the console"
like "attaching the kernel's console says how to free it" "$(cat "$TMP/console")" \
	"warning: /dev/ttyS0 is the kernel's console.*console=ttyS0"
stop "$pid"

slot=$(readlink -f "/sys/class/tty/${uart##*/}" | grep -o '0000:00:[0-9a-f.]*' | head -n 1)
attach "$uart" 2>/dev/null
echo "$slot" >/sys/bus/pci/drivers/serial/unbind
reap "$attacher"
is "unbinding an attached UART ends signage-attach" $? 5
unlike "and leaves the kernel's log clean" "$(dmesg)" 'sysfs group|WARNING:'
echo "$slot" >/sys/bus/pci/drivers/serial/bind
wait_until test -c "$uart" || bail_out "the UART has not come back"

done_testing
