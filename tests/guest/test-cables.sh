#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The emulated cables that other tests rely on carry every byte value, both ways.

. tests/scripts/tap.sh

# shellcheck disable=SC2046 # one argument for each byte
printf %02x $(seq 0 255) | xxd -r -p >"$TMP/bytes"

# carries FROM TO. Bytes that an earlier test left on the cable come first.
carries() (
	exec 3<>"$1" 4<>"$2"
	stty raw -echo 115200 <&3 && stty raw -echo 115200 <&4 || exit
	: >"$TMP/got"
	cat <&4 >>"$TMP/got" &
	cat "$TMP/bytes" >&3
	wait_until sh -c "tail -c 256 '$TMP/got' | cmp -s - '$TMP/bytes'"
	arrived=$?
	kill $!
	wait
	stty sane 9600 <&3
	stty sane 9600 <&4
	exit $arrived
)

for pair in "$SIGNAGE_TEST_UART" "$SIGNAGE_TEST_USB"; do
	ok "${pair%:*} reaches its peer" carries "${pair%:*}" "${pair#*:}"
	ok "${pair%:*} hears its peer" carries "${pair#*:}" "${pair%:*}"
done

usb-adapter unplug
ok "an unplugged adapter's tty is gone" test ! -e "${SIGNAGE_TEST_USB%:*}"
adapter=$(usb-adapter plug)
ok "a replugged adapter works" carries "$adapter" "${SIGNAGE_TEST_USB#*:}"

done_testing
