#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The shared library against that of every release. The records are of a 64-bit build.

. tests/scripts/tap.sh

library=$B/lib/libsignage.so
tests/abi/describe "$library" >"$TMP/now.abi" || bail_out "abidw failed"

for baseline in tests/abi/libsignage-*.abi; do
	ok "nothing in $baseline has changed or gone" abidiff --no-added-syms "$baseline" "$TMP/now.abi"
done

# changed NAME SED-SCRIPT: the comparison has to notice this.
changed() {
	sed -E "$2" "$TMP/now.abi" >"$TMP/changed.abi"
	run abidiff --no-added-syms "$TMP/now.abi" "$TMP/changed.abi"
	is "$1 would be noticed" $((status & 7)) 4
}
changed "a renamed function" 's/signage_wake/signage_rouse/g'
changed "a moved field" "s/layout-offset-in-bits='192'/layout-offset-in-bits='200'/"
changed "a renumbered enum" "s/('SIGNAGE_TRANSPORT_TCP' value=)'2'/\\1'3'/"

is "the library exports what its header declares, and nothing else" \
	"$(nm -D --defined-only "$library" | sed -n 's/.* T \(.*\)@@SIGNAGE_.*/\1/p' | sort)" \
	"$(grep -E '^[a-z]' lib/include/signage.h | grep -v ^typedef |
	   grep -oE 'signage_[a-z_]+\(' | tr -d '(' | sort)"
is "it needs only libc and libnl" \
	"$(objdump -p "$library" | awk '$1 == "NEEDED" && $2 !~ /^lib(c|nl-3|nl-genl-3)\.so/')" ""
is "it has no writable data of its own" \
	"$(objdump -t "$B/lib/libsignage.a" | grep -E ' O (\.data|\.bss|\.data\.rel|\.data\.rel\.local)\s')" ""

done_testing
