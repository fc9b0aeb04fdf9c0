# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=sh

# certify NAME [AUTHORITY SUBJECT_ALT_NAME]: makes $TMP/NAME.pem and $TMP/NAME.key.
certify() {
	openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 \
		-subj "/CN=$1" -keyout "$TMP/$1.key" -out "$TMP/$1.pem" \
		${2:+-CA "$TMP/$2.pem" -CAkey "$TMP/$2.key" -addext "subjectAltName=$3"} \
		${2:+-addext basicConstraints=CA:FALSE} 2>"$TMP/openssl.log" ||
		bail_out "$(cat "$TMP/openssl.log")"
}
