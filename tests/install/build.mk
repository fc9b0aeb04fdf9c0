# SPDX-License-Identifier: GPL-2.0-only OR MIT

GUEST_FILES += tools/packaging/busybox/S60signage.in

.PHONY: check-install

# What is installed is the last commit, as a user would clone it.
check-install:
	$(call need_packages,git mmdebstrap e2fsprogs qemu-system-x86)
	$(Q)rm -rf $(B)/signage.git && git clone -q --bare --no-hardlinks . $(B)/signage.git
	@$$([ "$$(id -u)" = 0 ] || echo sudo) tests/install/run $(B)/signage.git | $(TAP_JUDGE)
