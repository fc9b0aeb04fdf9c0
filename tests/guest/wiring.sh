# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
#
# Sourced by the runner: the guest's serial ports. These functions add to the
# array $qemu, and to the guest's configuration, which init reads as a script.
#
# The two ISA UARTs carry the console and the command's output. The others are
# on PCI, because ISA ports that share an interrupt lose it.

USB_ADAPTER=usb-serial,id=ftdi,bus=xhci.0,port=1,chardev=usb,always-plugged=on
slot=1

configure() {
	printf '%s\n' "$*" >>"$ROOT/etc/guest.conf"
}

# add_uart CHARDEV: sets $tty to guest shell code that gives the port's name.
add_uart() {
	local address

	slot=$((slot + 1))
	[ $slot -le 30 ] || die "too many UARTs: the machine has room for 24"
	printf -v address %02x $slot
	qemu+=(-device "pci-serial,chardev=$1,addr=$address")
	tty="\$(uart $address)"
}

add_usb_adapter() {
	qemu+=(-device "qemu-xhci,id=xhci,addr=01,p2=1,p3=1" -device "$USB_ADAPTER")
	configure want_usb=1
}

# pipe_chardev ID: QEMU reads $TMP/ID.in and writes $TMP/ID.out.
pipe_chardev() {
	[ -e "$TMP/$1.in" ] || mkfifo "$TMP/$1.in"
	[ -e "$TMP/$1.out" ] || mkfifo "$TMP/$1.out"
	qemu+=(-chardev "pipe,id=$1,path=$TMP/$1")
}

# null_modem ID ID
null_modem() {
	pipe_chardev "$1"
	ln -s "$1.out" "$TMP/$2.in"
	ln -s "$1.in" "$TMP/$2.out"
	pipe_chardev "$2"
}

# host_chardev ID PTY|tcp:PORT
host_chardev() {
	if [[ $2 =~ ^tcp:([0-9]+)$ ]]; then
		qemu+=(-chardev "socket,id=$1,host=127.0.0.1,port=${BASH_REMATCH[1]},nodelay=on")
	elif [ -c "$2" ]; then
		# QEMU's "serial" back end would report random modem lines for a pty.
		stty -F "$2" raw -echo || die "$2 is not a tty"
		qemu+=(-chardev "pipe,id=$1,path=${2//,/,,}")
	else
		die "$2 is neither a tty nor tcp:PORT; start the simulator first"
	fi
}

wire_uart_pair() {
	local port

	null_modem near far
	add_uart near
	port=$tty
	add_uart far
	configure "export SIGNAGE_TEST_UART=$port:$tty"
	# The cable carries no break, so the runner has QEMU make one.
	configure "export SIGNAGE_TEST_BREAK='echo break >\$GUEST_CONTROL'"
}

wire_usb_pair() {
	null_modem usb usb-peer
	add_usb_adapter
	add_uart usb-peer
	configure "export SIGNAGE_TEST_USB=/dev/ttyUSB0:$tty"
}

wire_host_usb() {
	host_chardev usb "$1"
	add_usb_adapter
	configure "export SIGNAGE_USB=/dev/ttyUSB0"
}

wire_host_uarts() {
	local end names=()

	for end; do
		host_chardev "host$slot" "$end"
		add_uart "host$slot"
		names+=("$tty")
	done
	configure "export SIGNAGE_UARTS=\"${names[*]}\""
}

wire_files() {
	qemu+=(-chardev "file,id=files,path=$TMP/files.tar")
	add_uart files
	configure "files_uart=$tty"
}

wire_runner() {
	qemu+=(-chardev "file,id=console,path=$TMP/console" -serial chardev:console)
	qemu+=(-chardev "stdio,id=output,signal=off" -serial chardev:output)
	touch "$TMP/console" "$TMP/monitor.out"
	pipe_chardev monitor
	qemu+=(-mon monitor)
	pipe_chardev control
	add_uart control
	configure "export GUEST_CONTROL=$tty"
}

# Serves the guest's requests, and keeps its reports, until the line "end".
serve_control() {
	local verb text

	while read -r verb text && [ "$verb" != end ]; do
		case $verb in
		unplug) echo "device_del ftdi" ;;
		plug) echo "device_add $USB_ADAPTER" ;;
		break) echo "chardev-send-break near" ;;
		fault) echo "$text" >>"$TMP/faults" ;;
		exit) echo "$text" >"$TMP/status" ;;
		esac
	done 1<>"$TMP/monitor.in"
}
