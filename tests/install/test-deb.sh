#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# In the root of test-source.sh: make deb gives packages that lintian accepts.

. tests/scripts/tap.sh
. tests/install/installed.sh

cd /root/signage || bail_out "there is no clone"
must "make deb builds the packages" make deb
is "the clone stays clean" "$(git status --porcelain)" ""
for package in signage-dkms libsignage1 libsignage-dev python3-signage signage-tools \
	signage-mqtt; do
	ok "$package is one of them" dpkg-deb --info build/deb/"$package"_*.deb
done
like "the library has a symbols file" "$(dpkg-deb --info build/deb/libsignage1_*.deb symbols)" \
	'^ signage_port_open@SIGNAGE_1 1\.0\.0$'
unlike "the tools need no MQTT library" "$(dpkg-deb --field build/deb/signage-tools_*.deb)" mosq

must "lintian is installed" apt_install lintian
run lintian --allow-root --fail-on error,warning --show-overrides build/deb/*.changes
is "lintian has no error, warning or override" "$status $out" "0 "

done_testing
