#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# In a clean root: the packages in /srv bring all that they need.

. tests/scripts/tap.sh
. tests/install/installed.sh

apt-get -qq update
must "the packages are installed" apt_install /srv/*.deb
check_dkms
must "a compiler and pkg-config are installed" apt_install gcc libc6-dev pkg-config
check_userspace
check_examples /usr/share/doc/signage-tools/examples
# signage-attach runs only once this root is booted.
for program in signagectl signage-share signage-sim signage-mqtt; do
	ok "$program runs" $program --version
done
ok "the bridge's user exists" id signage-mqtt
is "the bridge stays off until it is set up" "$(systemctl is-enabled signage-mqtt)" disabled

done_testing
