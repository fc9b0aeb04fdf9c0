#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# pip installs the package from the checkout, with no network and no installed library.

. tests/scripts/tap.sh

python=$TMP/venv/bin/python
before=$(find lib/python)
/usr/bin/python3 -m venv --system-site-packages --without-pip "$TMP/venv" || bail_out "no venv"

ok "pip installs it" env B="$PLAIN_B" "$python" -m pip --isolated install --no-index \
	--no-cache-dir ./lib/python
is "the checkout stays clean" "$(find lib/python)" "$before"
ok "it is marked as typed" test -e "$TMP"/venv/lib/*/site-packages/signage/py.typed

spawn signage-sim -m iiyama-lh54 --pty "$TMP/port" >/dev/null
wait_until test -e "$TMP/port" || bail_out "no simulator"
run "$python" -I -c 'import importlib.metadata, signage, sys
print(signage.Port(sys.argv[1], "iiyama-lh54", timeout=30).get(1, "volume"))
print("signagectl", importlib.metadata.version("signage"))
print(open("/proc/self/maps").read())' "$TMP/port"
is "it reads a display, and has the project's version" "$(echo "$out" | head -2 | xargs)" \
	"50 $(signagectl --version)"
like "it uses the library that it brought" "$out" 'site-packages/signage/libsignage\.so'

done_testing
