# SPDX-License-Identifier: GPL-2.0-only OR MIT

CROSS_PACKAGES := make binutils pkg-config gcc-aarch64-linux-gnu libc6-dev-arm64-cross \
	gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user libelf1 xz-utils zstd

.PHONY: check-cross

check-cross:
	$(call need_packages,$(CROSS_PACKAGES))
	@$(TEST_ENV) tests/cross/run $(notdir $(call chosen,$(UNIT_TESTS))) | $(TAP_JUDGE)
