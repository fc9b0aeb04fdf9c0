#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Bad options and settings stop the bridge before it opens anything.

. tests/mqtt/mqtt.sh
. tests/mqtt/certificates.sh

# rejects NAME REGEX OPTION...
rejects() {
	name=$1 pattern=$2
	shift 2
	run timeout 60 signage-mqtt -r "$TMP/rig.ini" "$@"
	like "$name" "$status $err" "^2 .*$pattern"
}

# rejects_file NAME REGEX LINE...
rejects_file() {
	name=$1 pattern=$2
	shift 2
	printf '%s\n' "$@" >"$TMP/mqtt.ini"
	rejects "$name" "$pattern" -c "$TMP/mqtt.ini" --broker "127.0.0.1:$port" --name p1
}

start_broker
add_display left missing iiyama-lh54 1
certify one
certify two
printf 'user\npassword\n' >"$TMP/two-lines"
chmod 600 "$TMP/two-lines"

rejects "a broker is needed" 'no broker' --name p1
rejects "a bad port is named" 'port' --broker 127.0.0.1:65536
rejects "an IPv6 address needs brackets" 'brackets' --broker ::1
rejects "the broker's address takes no credentials" 'password-file' --broker me:s3cret@127.0.0.1
unlike "and they are not repeated" "$err" s3cret
rejects "there is no option for a password" 'unrecognized' --password x
for player in a/b + '#' _x ''; do
	rejects "'$player' is no name for a player" 'name' --broker "127.0.0.1:$port" --name "$player"
done
rejects "a missing settings file is named" 'cannot read .*absent' -c "$TMP/absent"

rejects_file "a misspelt key gets its line and the nearest" 'ini:2: .*discovery' "" "discovry = no"
rejects_file "a key is given once" 'already set on line 1' "tls = yes" "TLS = no"
rejects_file "a switch is yes or no" 'yes or no' "allow-destructive = maybe"
rejects_file "a time needs its unit" 'no unit' "settings-interval = 300"
rejects_file "a prefix has no wildcard" 'discovery-prefix' "discovery-prefix = a/#"
rejects_file "the password is not a setting" 'file of its own' "password = s3cret"
rejects_file "a password needs a user" 'username' "password-file = two-lines"
rejects_file "a password file has one line" 'one line' "username = u" "password-file = two-lines"
rejects_file "an authority cannot go unused" 'contradicts' "tls = no" "ca-file = one.pem"
rejects_file "a missing authority is named" 'cannot read ca-file .*absent' "ca-file = absent"
rejects_file "a certificate needs its key" 'go together' "cert-file = one.pem"
rejects_file "the key must be the certificate's" 'key-file' "cert-file = one.pem" "key-file = two.key"
unlike "none of them connected" "$(cat "$TMP/broker.log")" 'New connection'

# Every key of the sample, as Notepad saves it.
listen
{
	printf '\377\376'
	sed -e "s/mqtt.example.org:8883/127.0.0.1:$port/" -e '/-file\|#tls/d' -e 's/^#\([a-z]\)/\1/' \
		-e 's/$/\r/' tools/signage-mqtt/mqtt.ini | iconv -t UTF-16LE
} >"$TMP/mqtt.ini"
spawn signage-mqtt -r "$TMP/rig.ini" -c "$TMP/mqtt.ini" 2>"$TMP/bridge.log"
bridge=$pid
ROOT=signage/lobby
becomes "the sample settings work, in UTF-16" _status online
stop_bridge "the bridge stops cleanly"

done_testing
