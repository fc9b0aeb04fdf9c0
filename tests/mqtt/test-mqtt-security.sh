#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# TLS and credentials. The bridge uses the broker's second listener.

. tests/mqtt/mqtt.sh
. tests/mqtt/certificates.sh

# connects NAME SETTING...
connects() {
	name=$1
	shift
	start_bridge "discovery = no" "$@"
	wait_until holds "$TMP/bridge.log" ': (connected to )?broker '
	stop "$bridge"
	like "$name" "$? $(grep broker "$TMP/bridge.log" | head -n 1)" "^0 .*${failure:-connected to}"
	failure=
}

# fails NAME REGEX SETTING...
fails() {
	name=$1 failure=$2
	shift 2
	connects "$name" "$@"
}

# serve_tls CERTIFICATE [LINE]...
serve_tls() {
	certificate=$1
	shift
	stop "$broker"
	start_broker_with "certfile $TMP/$certificate.pem" "keyfile $TMP/$certificate.key" \
		"cafile $TMP/ca.pem" "allow_anonymous true" "$@"
}

certify ca
certify stranger
certify named ca DNS:localhost
certify numbered ca IP:127.0.0.1
certify player ca DNS:p1
start_sim wall -m iiyama-lh54
add_display left wall iiyama-lh54 1
start_broker_with "allow_anonymous true"

address=localhost:$other_port
fails "TLS does not fall back to a plain broker" 'did not accept' "ca-file = ca.pem"
serve_tls named
listen
start_bridge "ca-file = ca.pem"
await _status online
send left/volume 5
is "commands work over TLS" "$verdict" ok
stop_bridge "the bridge stops cleanly"
fails "a certificate from another authority is refused" 'not trusted' "ca-file = stranger.pem"
fails "the system's authorities do not know it either" 'not trusted' "tls = yes"
fails "a plain connection to a TLS port gets a hint" 'did not accept.*tls'
address=127.0.0.1:$other_port
fails "an address that the certificate lacks is refused" 'address mismatch' "ca-file = ca.pem"

serve_tls numbered "require_certificate true"
connects "a client certificate is accepted" "ca-file = ca.pem" "cert-file = player.pem" \
	"key-file = player.key"
fails "without it there is no connection" 'refused TLS|did not accept' "ca-file = ca.pem"
address=localhost:$other_port
fails "a name is not vouched for by its address" 'ostname mismatch' "ca-file = ca.pem"

stop "$broker"
fails "a TLS broker that is down is reported" 'cannot connect' "ca-file = ca.pem"
cat >"$TMP/lax.cnf" <<EOF
openssl_conf = init
[init]
ssl_conf = ssl
[ssl]
system_default = lax
[lax]
MinProtocol = TLSv1
CipherString = DEFAULT:@SECLEVEL=0
EOF
export OPENSSL_CONF="$TMP/lax.cnf"
spawn openssl s_server -www -tls1_1 -accept "127.0.0.1:$other_port" -cert "$TMP/named.pem" \
	-key "$TMP/named.key" >"$TMP/old.log" 2>&1
old=$pid
wait_until holds "$TMP/old.log" ACCEPT || bail_out "no TLS server"
start_bridge "ca-file = ca.pem"
ok "TLS 1.1 is refused, even where the system allows it" \
	wait_until holds "$TMP/old.log" 'unsupported protocol|protocol version'
stop "$bridge"
stop "$old"
unset OPENSSL_CONF

spawn socat -d -d -u "TCP4-LISTEN:$other_port,bind=127.0.0.1,reuseaddr" "CREATE:$TMP/hello" \
	2>"$TMP/socat.log"
wait_until holds "$TMP/socat.log" 'listening on' || bail_out "no TCP listener"
start_bridge "ca-file = ca.pem"
ok "the handshake names the broker" wait_until holds "$TMP/hello" localhost
ok "a handshake that hangs does not stall the displays" await_requests wall A6 6
stop_bridge "nor the bridge's exit"

# Mosquitto's older form of entry: SHA-512 of the password and then the salt.
secret='p#ss; "w0rd" = x'
printf "lobby:\$6\$%s\$%s\n" "$(printf 0123456789ab | openssl base64)" \
	"$(printf %s "${secret}0123456789ab" | openssl sha512 -binary | openssl base64 -A)" \
	>"$TMP/passwords"
start_broker_with "password_file $TMP/passwords"
listen
echo wrong >"$TMP/secret"
chmod 644 "$TMP/secret"
start_bridge "username = lobby" "password-file = secret"
ok "a wrong password is reported" wait_until holds "$TMP/bridge.log" 'refused.*password-file'
ok "so is a password that all can read" holds "$TMP/bridge.log" 'every user can read'
printf '\357\273\277%s\r\n' "$secret" >"$TMP/secret"
becomes "a mended password, saved on Windows, needs no restart" _status online
unlike "the password is not logged" "$(cat "$TMP/bridge.log")" 'w0rd|wrong'
stop_bridge "the bridge stops cleanly after that"

done_testing
