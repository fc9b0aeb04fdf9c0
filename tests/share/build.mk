# SPDX-License-Identifier: GPL-2.0-only OR MIT

SHARE_REQUESTS ?= 300

CHECK_PACKAGES += python3 python3-serial socat util-linux
HOST_TESTS += $(sort $(wildcard tests/share/test-*.py tests/share/test-*.sh))

GUEST_PYSERIAL := $(B)/tests/share/python
GUEST_FILES += $(GUEST_PYSERIAL) tests/share/worker.py
GUEST_OPTIONS += --env SHARE_REQUESTS=$(SHARE_REQUESTS)

$(GUEST_PYSERIAL): tests/share/pack-python.py
	$(Q)rm -rf $@ && /usr/bin/python3 -B $< $@
