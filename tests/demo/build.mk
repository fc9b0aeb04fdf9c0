# SPDX-License-Identifier: GPL-2.0-only OR MIT

.PHONY: demo

demo:
	$(call need_packages,$(BUILD_PACKAGES) $(GUEST_PACKAGES) python3 python3-serial)
	@$(MAKE) $(SUBMAKE) userspace $(B)/Documentation/examples/transact $(GUEST_PYSERIAL)
	@B=$(abspath $(B)) tests/demo/run
