# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
#
# Sourced by the host-side scripts: messages, and the cache of things that are
# slow to make and the same for every checkout.

set -euo pipefail
shopt -s inherit_errexit

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/signage
PATH=$PATH:/usr/sbin:/sbin

note() {
	echo "${0##*/}: $*" >&2
}

die() {
	note "$@"
	exit 2
}

need_packages() {
	"$TOP/tests/scripts/need-packages" "$@"
}

is_debian_12() {
	grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

# apt-get, as root and without questions.
apt_get() {
	local sudo=()

	[ "$(id -u)" = 0 ] || sudo=(sudo)
	"${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Dpkg::Use-Pty=0 \
		-o DPkg::Lock::Timeout=600 "$@" </dev/null 8>&- 9>&-
}

update_package_lists() {
	note "updating the package lists"
	apt_get update >&2 || true
}

# installed_version PACKAGE: prints nothing unless it is fully installed.
installed_version() {
	{ dpkg-query -W -f '${db:Status-Status} ${Version}\n' "$1" 2>/dev/null || true; } |
		sed -n 's/^installed //p'
}

# cached NAME COMMAND...: prints the folder $CACHE/NAME, first filling it if
# need be by running COMMAND inside it. The folder takes its name only when it
# is complete, so an interrupted run leaves nothing that a later one trusts.
cached() {
	local dir=$CACHE/$1

	shift
	if [ ! -d "$dir" ]; then
		mkdir -p "$CACHE"
		(
			flock -n 9 || { note "waiting for another run to make $dir"; flock 9; }
			[ ! -d "$dir" ] || exit 0
			rm -rf "$dir.part"
			mkdir "$dir.part"
			cd "$dir.part"
			"$@" >&2
			mv "$dir.part" "$dir"
		) 9>"$dir.lock"
	fi
	echo "$dir"
}

# A calling make must not pass its variables on to kbuild.
forget_make() {
	unset MAKEFLAGS MFLAGS MAKELEVEL CC CFLAGS LDFLAGS CROSS_COMPILE ARCH V W C
}

# Sets SOURCE_TARBALL, and SOURCE_VERSION as a cache key.
find_kernel_source() {
	SOURCE_TARBALL=/usr/src/linux-source-6.12.tar.xz
	[ -f $SOURCE_TARBALL ] || need_packages linux-source-6.12 xz-utils
	[ -f $SOURCE_TARBALL ] || die "$SOURCE_TARBALL is missing; put a Linux 6.12 tarball there"
	SOURCE_VERSION=$(installed_version linux-source-6.12)
	SOURCE_VERSION=${SOURCE_VERSION:-$(stat -L -c %s-%Y $SOURCE_TARBALL)}
	SOURCE_VERSION=${SOURCE_VERSION//[^0-9a-z.]/-}
}
