# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh
#
# Starts the test again in namespaces of its own, with only loopback, an empty
# /etc/hosts and no name server. Then as tests/mqtt/mqtt.sh.

PATH=$PATH:/usr/sbin:/sbin
if [ "${1-}" != isolated ]; then
	[ "$(id -u)" = 0 ] || exec unshare --map-current-user --keep-caps --mount --net "$0" isolated
	exec unshare --mount --net "$0" isolated
fi

. tests/mqtt/mqtt.sh

# own_file NAME LINE...: replaces /etc/NAME. mount(8) refuses a user who only has capabilities.
own_file() {
	file=$1
	shift
	printf '%s\n' "$@" >"$TMP/$file"
	python3 -c 'import ctypes, os, sys
MS_BIND = 4096
sys.exit(ctypes.CDLL(None).mount(*map(os.fsencode, sys.argv[1:]), None, MS_BIND, None))' \
		"$TMP/$file" "/etc/$file" || bail_out "cannot replace /etc/$file"
}

# hosts LINE...: of equal length each time, so that no reader finds the file empty.
hosts() {
	printf '%-200s\n' "$(printf '%s\n' "$@")" 1<>"$TMP/hosts"
}

# start_tcp_sim NAME ADDRESS OPTION...: as start_sim, on port 5000.
start_tcp_sim() {
	name=$1 at=$2
	shift 2
	spawn signage-sim -m iiyama-lh54 --tcp "$at:5000" --log "$TMP/$name.log" \
		--control "$TMP/$name.control" "$@" >"$TMP/$name.out"
	wait_until test -s "$TMP/$name.out" || bail_out "no simulator"
}

# A name server that takes every question and answers none. Sets $dns.
start_deaf_dns() {
	spawn socat -d -d -u UDP4-RECV:53,bind=127.0.0.1 "CREATE:$TMP/questions" 2>"$TMP/dns.log"
	# shellcheck disable=SC2034 # for the caller
	dns=$pid
	wait_until holds "$TMP/dns.log" 'starting data transfer' || bail_out "no name server"
}

ip link set lo up || bail_out "no loopback"
own_file hosts ""
own_file nsswitch.conf "passwd: files" "group: files" "hosts: files"
own_file resolv.conf "nameserver 127.0.0.1" "options timeout:30 attempts:5"
# A caching daemon would answer from outside.
[ ! -S /var/run/nscd/socket ] || bail_out "stop nscd for this test"
