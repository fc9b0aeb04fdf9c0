# SPDX-License-Identifier: GPL-2.0-only OR MIT

HOST_TESTS += $(sort $(wildcard tests/network/test-*.sh))
CHECK_PACKAGES += iproute2 mount python3 util-linux
