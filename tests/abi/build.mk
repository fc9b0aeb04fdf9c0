# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# "make abi-baseline" records the library of a release. A recorded one never changes.

ABI_LIBRARY := $(B)/abi/lib/libsignage.so

.PHONY: check-abi abi-baseline abi-library

abi-library:
	$(call need_packages,$(BUILD_PACKAGES) abigail-tools)
	@$(MAKE) $(SUBMAKE) B=$(B)/abi CFLAGS='-O0 -g' $(ABI_LIBRARY) \
		$(ABI_LIBRARY:.so=.a) >&2

check-abi: abi-library
	@B=$(abspath $(B))/abi tests/scripts/tap-run host tests/abi/test-library.sh | $(TAP_JUDGE)

abi-baseline: abi-library
	set -C; tests/abi/describe $(ABI_LIBRARY) >tests/abi/libsignage-$(VERSION).abi
