#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# make install and make uninstall, into a staging folder.

. tests/scripts/tap.sh
. tests/install/installed.sh

stage="$TMP/a stage"

staged() {
	make -s -j2 B="$PLAIN_B" DESTDIR="$stage" "$@"
}

files() {
	(cd "$stage" && find . ! -type d | cut -c2- | sort)
}

(umask 077 && staged install install-dkms PREFIX=/opt/s LIBDIR=/opt/s/lib64 INITDIR=/etc/init.d) \
	>"$TMP/log" 2>&1 || bail_out "make install failed: $(cat "$TMP/log")"
for file in bin/signagectl bin/signage-attach bin/signage-sim include/signage.h \
	bin/signage-share share/man/man1/signage-share.1 lib/systemd/system/signage-share.service \
	include/linux/signage.h lib64/libsignage.so lib64/libsignage.so.1 lib64/libsignage.a \
	lib64/pkgconfig/libsignage.pc lib/udev/rules.d/60-signage.rules \
	share/man/man1/signagectl.1 share/man/man4/signage.4 share/man/man8/signage-attach.8 \
	share/man/man5/signage-model.5 \
	share/bash-completion/completions/signagectl share/doc/signage/boot.rst; do
	ok "$file is installed" test -s "$stage/opt/s/$file"
done
ok "there is a folder for model files" test -d "$stage/etc/signage/models"
is "nothing else is outside the prefix" "$(files | grep -v '^/opt/s/\|^/usr/src/signage-')" \
	/etc/init.d/S60signage
is "everyone can read it, whatever the umask" "$(find "$stage" ! -perm -444)" ""
is "no file names the staging folder" "$(grep -rlF "$stage" "$stage")" ""
is "every template is filled in" "$(grep -rIlE --exclude-dir=doc '@[A-Z_]+@' "$stage")" ""
for file in opt/s/lib/systemd/system/signage-attach@.service etc/init.d/S60signage \
	opt/s/lib/udev/rules.d/99-signage-attach.rules; do
	ok "${file##*/} has the installed path" grep -q /opt/s/bin/signage-attach "$stage/$file"
done
ok "the DKMS source has every file of the module" \
	diff -r -x build.mk kernel "$stage"/usr/src/signage-*/kernel
is "the Debian changelog has this version" \
	"signagectl $(sed -n '1s/.*(\(.*\)).*/\1/p' tools/packaging/debian/changelog)" \
	"$("$stage/opt/s/bin/signagectl" --version)"

echo mine >"$stage/opt/s/bin/other"
staged uninstall uninstall-dkms PREFIX=/opt/s LIBDIR=/opt/s/lib64 INITDIR=/etc/init.d
is "uninstall removes all of it, and nothing else" "$(files)" /opt/s/bin/other

rm -r "$stage"
staged install PREFIX=/usr WITH_SIM=0 WITH_MQTT=0 MANDIR= DOCDIR= COMPLETIONDIR= WIRESHARKDIR= \
	UDEVDIR= SYSTEMDDIR= INCLUDEDIR= PKGCONFIGDIR= LIBDIR=
is "a small image can have three programs alone" "$(files | LC_ALL=C sort | xargs)" \
	"/usr/bin/signage-attach /usr/bin/signage-share /usr/bin/signagectl"

rm -r "$stage"
run staged install RST2MAN=no-such-program
is "without docutils, it installs all the same" "$status" 0
# shellcheck disable=SC2154 # set by run
like "and says that the man pages are missing" "$out" "man pages were not built"

stage=
staged install PREFIX="$TMP/usr" LDCONFIG=true
export PATH="$TMP/usr/bin:$PATH" PKG_CONFIG_PATH="$TMP/usr/lib/pkgconfig"
export LD_LIBRARY_PATH="$TMP/usr/lib"
check_userspace
PYTHONPATH=$(echo "$TMP"/usr/lib/python*/site-packages)
export PYTHONPATH
check_examples "$TMP/usr/share/doc/signage/examples"
staged uninstall PREFIX="$TMP/usr" LDCONFIG=true
is "uninstall also removes what Python has compiled" "$(find "$TMP/usr" -path '*-packages/*')" ""

done_testing
