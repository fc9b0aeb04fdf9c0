# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
#
# Sourced after tap.sh: what must hold of an installation, however it was made.

. tests/examples/rig.sh

# must NAME COMMAND...: a test that the later ones depend on.
must() {
	ok "$@" || bail_out "cannot go on"
}

apt_install() {
	apt-get -qq -o Dpkg::Use-Pty=0 install --no-install-recommends "$@"
}

ctl() {
	signagectl -d "$TMP/port" -m iiyama-lh54 "$@"
}

# check_program KIND CC_OPTIONS PKG_CONFIG_OPTIONS
check_program() {
	# shellcheck disable=SC2046,SC2086 # lists of options
	ok "a C program links the $1 library by pkg-config" cc -Wall -Wextra -Werror $2 \
		-o "$TMP/$1" tests/install/power-on.c $(pkg-config $3 --cflags --libs libsignage)
	ctl set power off
	is "the installed tools switch a simulated display off" "$(ctl get power)" off
	"$TMP/$1" "$TMP/port"
	is "the $1 program switches it on" "$(ctl get power)" on
}

check_userspace() {
	spawn signage-sim -m iiyama-lh54 --pty "$TMP/port" >/dev/null
	wait_until test -e "$TMP/port" || bail_out "no simulator"
	check_program shared '' ''
	like "the shared program needs the library by its soname" "$(ldd "$TMP/shared")" \
		'libsignage\.so\.1 => /'
	check_program static -static --static
	# shellcheck disable=SC2154 # set by spawn
	stop "$pid"
}

# check_examples FOLDER: the installed copies, away from the checkout.
check_examples() {
	# shellcheck disable=SC2046 # a list of options
	ok "rig.c builds" env -C "$TMP" cc -Wall -Werror -o rig "$1/rig.c" \
		$(pkg-config --cflags --libs libsignage)
	check_rig_example rig.c env -C "$TMP" ./rig
	check_rig_example rig.py env -C "$TMP" /usr/bin/python3 "$1/rig.py"
}

# The kernel of a clean root, which is not the one that is running.
root_kernel() {
	ls /lib/modules
}

check_dkms() {
	like "DKMS has built the module for the root's kernel" "$(dkms status)" \
		"^signage/.*, $(root_kernel), .*: installed"
	like "modprobe finds it by the line discipline's number" \
		"$(modprobe -S "$(root_kernel)" --show-depends tty-ldisc-29)" 'dkms/n_signage\.ko'
	like "it is signed for Secure Boot" "$(modinfo -k "$(root_kernel)" -F signer n_signage)" DKMS
}
