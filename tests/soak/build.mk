# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# make soak and soak-short. Documentation/reliability.rst describes them.

SOAK_SEED ?= 1
SOAK_TIMEOUT ?= 14400
# The longest come last.
SOAKS := $(addprefix $(B)/soak/soak-,pressure failslab reload replug arguments crowd churn)
LINT_TARGETS += $(SOAKS)

$(SOAKS): LIBS := -static
$(SOAKS): $(B)/%: $(B)/obj/tests/%.o $(call objects,tests/soak/soak.c) $(KSELFTEST_HELPERS)
	$(link)

$(B)/soak/soak-crowd: $(call objects,tests/soak/chain.c)
$(addprefix $(B)/soak/soak-,churn reload replug): $(call objects,tests/soak/racers.c)

.PHONY: soak soak-short tap-soak

soak:
	$(call need_packages,$(KSELFTEST_PACKAGES))
	+@$(call tap_stream,tap-soak) | V=1 tests/scripts/tap-judge

soak-short:
	$(call need_packages,$(KSELFTEST_PACKAGES))
	+@$(call tap_stream,tap-soak SOAK_SHORT=1 SOAK_TIMEOUT=$(GUEST_TIMEOUT)) | $(TAP_JUDGE)

# The module's stack and heap start as patterns rather than zeros, so that a byte
# which it hands out without setting it fails the tests' checks.
SOAK_MODULE_DIR := $(B)/soak/module
SOAK_MODULE_ARGS := KCFLAGS=-ftrivial-auto-var-init=pattern
SOAK_BOOT_ARGS := slub_debug=P,kmalloc-*,skbuff*

tap-soak:
	@$(MAKE) $(SOAKS) >&2
	@kernel=$$(tests/guest/debug-kernel) && $(MAKE) module KDIR="$$kernel/build" \
		MODULE_DIR=$(SOAK_MODULE_DIR) MODULE_ARGS=$(SOAK_MODULE_ARGS) >&2
	@$(TEST_ENV) tests/guest/run-tests debug --module $(SOAK_MODULE_DIR)/n_signage.ko \
		--append '$(SOAK_BOOT_ARGS)' --timeout $(SOAK_TIMEOUT) \
		--env TEST_TIMEOUT=$(SOAK_TIMEOUT) --env SOAK_SEED=$(SOAK_SEED) \
		--env SOAK_SHORT=$(SOAK_SHORT) -- $(call chosen,$(SOAKS)) || true
