#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# signage-attach and the BusyBox init script, on a 16550A and an FTDI adapter.

. tests/scripts/tap.sh

uart=${SIGNAGE_TEST_UART%:*}
other=${SIGNAGE_TEST_UART#*:}
usb=${SIGNAGE_TEST_USB%:*}
uart_sys=/sys/class/tty/${uart##*/}
latency_timer=/sys/bus/usb-serial/devices/${usb##*/}/latency_timer
ASYNC_LOW_LATENCY=0x2000

# attach ARGUMENT...: sets $pid and $node.
attach() {
	rm -f "$TMP/node"
	spawn signage-attach "$@" >"$TMP/node" 2>"$TMP/errors"
	wait_until test -s "$TMP/node" || bail_out "not attached: $(cat "$TMP/errors")"
	node=$(cat "$TMP/node")
}

# refuses WHAT STATUS REGEX COMMAND...
refuses() {
	what=$1 wanted="^$2 signage-attach: .*$3"
	shift 3
	run "$@"
	like "$what is refused" "$status $out$err" "$wanted"
}

uart_state() {
	stty -g -F "$uart"
	cat "$uart_sys/flags" "$uart_sys/rx_trig_bytes"
}

attached_ttys() {
	for port in /sys/class/signage/*; do
		[ ! -e "$port" ] || basename "$(readlink "$port/device")"
	done | xargs
}

setting() {
	signagectl -d "$node" port | awk -v name="$1" '$1 == name || $1 == name ":" { print $2 }'
}

stty -F "$uart" 1200 cstopb parenb crtscts ixon
before=$(uart_state)
attach -m po-5502 "$uart"
ok "it prints the node" test -c "$node"
line=$(stty -a -F "$uart" | xargs)
like "the speed is the model's" "$line" 'speed 4800 '
like "the line is 8N1 without flow control" "$line" \
	' -parenb .* cs8 .* -cstopb cread clocal -crtscts .* -ixon -ixoff '
is "the framing is the model's" "$(setting framings)" f-frame
is "a 16550A interrupts for each byte" "$(cat "$uart_sys/rx_trig_bytes")" 1
ok "a 16550A has low latency" test $(($(cat "$uart_sys/flags") & ASYNC_LOW_LATENCY)) != 0
refuses "an attached port" 5 "already attached" signage-attach -s 19200 "$uart"
like "and keeps its speed" "$(stty -F "$uart")" 'speed 4800 '
stop "$pid"
is "SIGTERM is a clean exit" $? 0
ok "the node goes with it" test ! -e "$node"
is "the port is as it was" "$(uart_state)" "$before"

refuses "a user who may not open the port" 5 "as root" su nobody -c "$(command -v \
	signage-attach) $uart"
chown nobody "$uart"
refuses "a user without CAP_NET_ADMIN" 1 CAP_NET_ADMIN su nobody -c "$(command -v \
	signage-attach) $uart"
chown root "$uart"
refuses "a pidfile that cannot be written" 1 "cannot write" \
	sh -c "signage-attach --daemon --pidfile $TMP/no/pid $uart >/dev/null"
refuses "a missing port" 5 "no such device" signage-attach "$TMP/tty"
refuses "a file that is no tty" 5 "not a serial port" signage-attach /dev/null
refuses "no tty" 2 "name one tty" signage-attach
refuses "a wrong model" 2 planar-ps signage-attach -m planer-ps "$uart"
refuses "a wrong speed" 2 9601 signage-attach -s 9601 "$uart"
refuses "a model beside a rig" 2 "leave out -m" signage-attach -r rig -m popai "$uart"
refuses "a missing rig" 2 "$TMP/rig" signage-attach -r "$TMP/rig" "$uart"
is "no refusal changes the port" "$(uart_state)$(attached_ttys)" "$before"

node=$(signage-attach -s 19200 --daemon --pidfile "$TMP/pid" "$uart")
ok "--daemon returns with the port attached" test -c "$node"
like "-s sets the speed" "$(stty -F "$uart")" 'speed 19200 '
kill "$(cat "$TMP/pid")"
ok "its pidfile serves to stop it" wait_until test ! -e "$node" -a ! -e "$TMP/pid"

before=$(cat "$latency_timer")
attach -m philips "$usb"
is "an FTDI adapter holds bytes back for 1 ms" "$(cat "$latency_timer")" 1
stop "$pid"
is "and as before afterwards" "$(cat "$latency_timer")" "$before"
attach "$usb"
usb-adapter unplug
reap "$pid"
like "an unplug ends it with status 5" "$? $(cat "$TMP/errors")" "^5 signage-attach: $usb: "

mkdir -p /etc/signage /etc/default /dev/serial/by-id
cat >/etc/signage/rig.ini <<END
[adapter]
device = /dev/signage/by-id/adapter
model = philips
[first]
device = $uart
model = planar-ps
baud = 38400
gap = 7ms
byte-timeout = 300
[second]
device = /dev/signage/by-tty/${uart##*/}
model = popai
baud = 38400
[network]
device = tcp://127.0.0.1
model = philips
END
refuses "a port that the rig does not name" 2 "no display is on $other" \
	signage-attach -r /etc/signage/rig.ini "$other"
run signage-attach -r /etc/signage/rig.ini --list "$other"
is "--list does not find that port" "$status $out" "1 "
run signage-attach -r /etc/signage/rig.ini --list "$usb" /dev/serial/by-id/adapter
is "--list finds a link before it exists" "$status $out" "0 /dev/serial/by-id/adapter"

init() {
	run busybox ash tools/packaging/busybox/S60signage.in "$1"
}

printf '%s\n' ATTACH=signage-attach PIN=yes "RUN=$TMP/run" >/etc/default/signage
rmmod n_signage
init start
like "the init script reports a missing adapter" "$status $err" '^1 .*by-id/adapter'
is "and loads the module and attaches the rest" "$(attached_ttys)" "${uart##*/}"
node=${out##* }
is "the node belongs to dialout" "$(stat -c '%G %a' "$node")" "dialout 660"
stty -F "$uart" 1200 2>/dev/null
is "the timing is the rig's" "$(setting gap) $(setting byte-timeout)" "7ms 300ms"
like "the speed is the rig's, and pinned" "$(stty -F "$uart")" 'speed 38400 '
is "the framings are those of all its displays" "$(setting framings)" ascii,ascii-noid,popai
ln -s "$(usb-adapter plug)" /dev/serial/by-id/adapter
init start
is "started again, it adds the adapter" "$status $(attached_ttys)" "0 ${uart##*/} ${usb##*/}"
init status
is "its status is good with all ports attached" "$status" 0
init stop
is "stopped, it has detached them" "$status $(attached_ttys)" "0 "
init status
is "and its status is bad" "$status" 1

rm -r /etc/signage /etc/default/signage /dev/serial
stty -F "$uart" sane 9600 -cstopb -parenb -crtscts
done_testing
