#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
. tests/scripts/tap.sh

"$B/tests/reference/properties" >"$TMP/properties.rst" || bail_out "the generator failed"
ok "the property reference is what 'make reference' writes" \
	diff -u Documentation/properties.rst "$TMP/properties.rst"
done_testing
