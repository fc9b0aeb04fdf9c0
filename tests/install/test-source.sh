#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# In a clean root: from a git URL to an installation, and back.

. tests/scripts/tap.sh
. tests/install/installed.sh

in_clone() {
	make -C /root/signage "$@"
}

installed_files() {
	find /usr/local /usr/src/signage-* /lib/modules/*/updates ! -type d 2>/dev/null | sort
}

# shellcheck disable=SC2016 # for sed
packages=$(sed -n '/apt-get install git/,/[^\\]$/{s/.*apt-get install//; s/\\$//; p}' \
	Documentation/install.rst)
apt-get -qq update
# shellcheck disable=SC2086 # a list
must "the packages that the manual lists are installed" apt_install $packages dkms openssl
before=$(installed_files)

must "the repository is cloned" git clone -q file:///srv/signage.git /root/signage
must "make builds it" in_clone -j"$(nproc)"
must "make install installs it" in_clone install install-dkms
is "the clone stays clean" "$(git -C /root/signage status --porcelain)" ""
check_userspace
check_examples /usr/local/share/doc/signage/examples

version=$(pkg-config --modversion libsignage)
ok "dkms installs the module" dkms install "signage/$version" -k "$(root_kernel)"
check_dkms
ok "dkms removes it" dkms remove "signage/$version" --all

kdir=KDIR=/lib/modules/$(root_kernel)/build
ok "make install-module installs it without DKMS" in_clone -j"$(nproc)" install-module "$kdir"
like "modprobe finds that one" "$(modprobe -S "$(root_kernel)" --show-depends n_signage)" \
	'updates/n_signage\.ko'
in_clone -s install-module "$kdir" DESTDIR="$TMP/stage" >/dev/null 2>&1
ok "it honours DESTDIR" test -s "$TMP/stage/lib/modules/$(root_kernel)/updates/n_signage.ko"

in_clone -s uninstall uninstall-dkms uninstall-module "$kdir"
is "uninstalling leaves no file" "$(installed_files)" "$before"

done_testing
