# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
#
# Sourced by the runner: fills $ROOT, the guest's root file system.

# guest_path FILE: where a file goes by default. /signage mirrors the source
# tree, and /signage/build the build folder.
guest_path() {
	local path

	path=$(realpath -s "$1")
	case $path in
	"$B"/*) echo "/signage/build/${path#"$B"/}" ;;
	"$TOP"/*) echo "/signage/${path#"$TOP"/}" ;;
	*) echo "/signage/${path##*/}" ;;
	esac
}

# copy_in SOURCE DESTINATION. With other times, Python would compile its library anew.
copy_in() {
	mkdir -p "$ROOT${2%/*}"
	cp -RHT --remove-destination --preserve=mode,timestamps "$1" "$ROOT$2"
	copied+=("$1")
}

# add_file SOURCE[:DESTINATION]
add_file() {
	local source=${1%%:*} destination=${1#*:}

	[ -e "$source" ] || die "cannot add $source: no such file"
	if [[ $1 != *:* ]]; then
		destination=$(guest_path "$source")
		if [ -f "$source" ] && [ -x "$source" ]; then
			ln -sf "$destination" "$ROOT/usr/local/bin/"
		fi
	fi
	[[ $destination != */ ]] || destination+=${source##*/}
	[[ $destination == /* ]] || destination=/signage/$destination
	[[ $destination/ != */../* ]] || die "cannot add $1: the destination contains .."
	copy_in "$source" "$destination"
}

# The C library loads libgcc_s by itself, when a thread exits or is cancelled.
add_libraries() {
	local needs

	needs=$(find -H "${copied[@]}" -type f \( -perm -u+x -o -name '*.so*' \) -print0 |
		{ xargs -0 ldd 2>/dev/null || true; })
	! grep 'not found' <<<"$needs" >&2 || die "a program for the guest lacks a library"
	{
		sed -n 's|^\t\(.* => \)\?\(/.*\) (0x.*|\2|p' <<<"$needs"
		gcc -print-file-name=libgcc_s.so.1
	} | awk -F/ '!seen[$NF]++' | xargs -d '\n' cp -L -t "$ROOT/lib"
}

# BusyBox's own shell prefers its applets to PATH, which would hide the real
# stty and timeout. So the shell is dash.
add_base() {
	local busybox program

	mkdir -p "$ROOT"/{bin,dev,etc,lib,out,proc,root,run,signage/build,sys,tmp,usr/local/bin}
	chmod 1777 "$ROOT/tmp"
	ln -s lib "$ROOT/lib64"
	ln -s bin "$ROOT/sbin"
	ln -s ../lib "$ROOT/usr/lib"
	ln -s ../lib "$ROOT/usr/lib64"
	ln -s ../bin "$ROOT/usr/bin"
	printf '%s\n' root:x:0:0::/root:/bin/sh nobody:x:65534:65534::/:/bin/sh >"$ROOT/etc/passwd"
	printf '%s\n' root:x:0: dialout:x:20: nogroup:x:65534: >"$ROOT/etc/group"
	echo '127.0.0.1 localhost' >"$ROOT/etc/hosts"

	busybox=$(command -v busybox) || die "busybox is not installed"
	copy_in "$busybox" /bin/busybox
	"$busybox" --list | grep -vx busybox | (cd "$ROOT/bin" && perl -lne 'symlink "busybox", $_')
	for program in dash ldattach stty timeout; do
		copy_in "$(command -v $program || die "$program is not installed")" /bin/$program
	done
	ln -sf dash "$ROOT/bin/sh"
	copy_in "$TOP/tests/guest/init" /init
	copy_in "$TOP/tests/guest/usb-adapter" /bin/usb-adapter
	add_file "$TOP/tests/scripts/tap.sh"
}

# add_modules KERNEL_FOLDER MODULE TEST_AID: the last two may be empty.
add_modules() {
	local release folder

	release=$(cut -d'"' -f2 "$1/build/include/generated/utsrelease.h")
	folder=$ROOT/lib/modules/$release
	mkdir -p "$folder/extra"
	[ ! -d "$1/modules" ] || cp -R "$1/modules" "$folder/kernel"
	if [ -n "$2" ]; then
		cp "$2" "$folder/extra/n_signage.ko"
		ln -s "lib/modules/$release/extra/n_signage.ko" "$ROOT/"
	fi
	[ -z "$3" ] || cp "$3" "$folder/extra"
	touch "$folder"/modules.{order,builtin,builtin.modinfo}
	depmod -b "$ROOT" "$release"
}

# pack_root ARCHIVE
pack_root() {
	add_libraries
	chmod -R a+rX "$ROOT"
	(cd "$ROOT" && find . -print0 | cpio --quiet -0 -o -H newc -R 0:0) >"$1"
}
