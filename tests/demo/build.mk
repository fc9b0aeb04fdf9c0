# SPDX-License-Identifier: GPL-2.0-only OR MIT

.PHONY: demo

demo:
	$(call need_packages,$(BUILD_PACKAGES) $(GUEST_PACKAGES))
	@$(MAKE) $(SUBMAKE) userspace $(B)/Documentation/examples/transact
	@B=$(abspath $(B)) tests/demo/run
