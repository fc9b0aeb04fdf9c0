# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The module's kselftests. They are static, so that they run on any target.

KSELFTEST_DIR := $(B)/kselftest
KSELFTEST_SOURCES := $(sort $(wildcard tests/kselftest/test-*.c))
KSELFTEST_HELPERS := $(call objects,$(addprefix tests/kselftest/,util.c line.c node.c genl.c))
KSELFTESTS := $(KSELFTEST_SOURCES:tests/kselftest/%.c=$(KSELFTEST_DIR)/%)

GUEST_TESTS += $(KSELFTESTS)
GUEST_FILES += tests/vectors

# The harness defines functions with no prototype, and parameters that go unused.
KSELFTEST_CFLAGS := -isystem $(KSELFTEST_INCLUDE) -Wno-missing-prototypes -Wno-unused-parameter

$(call objects,$(KSELFTEST_SOURCES)): $(KSELFTEST_HARNESS)
$(call objects,$(KSELFTEST_SOURCES)): LOCAL_CFLAGS += $(KSELFTEST_CFLAGS)

$(KSELFTESTS): LIBS := -static
$(KSELFTESTS): $(KSELFTEST_DIR)/%: $(B)/obj/tests/kselftest/%.o $(KSELFTEST_HELPERS)
	$(link)

.PHONY: kselftest kselftest-folder check-compat check-rt tap-kselftest

kselftest:
	$(call need_packages,gcc libc6-dev linux-source-6.12 xz-utils)
	+@$(MAKE) $(SUBMAKE) kselftest-folder
	@echo "Copy $(KSELFTEST_DIR) to the target, load the module there, and as root: ./run"

kselftest-folder: $(KSELFTESTS)
	$(Q)cp -R tests/kselftest/run tests/vectors $(KSELFTEST_DIR)

KSELFTEST_PACKAGES = gcc libc6-dev make linux-source-6.12 $(GUEST_PACKAGES)

# gcc-multilib would conflict with Debian's cross compilers.
check-compat:
	$(call need_packages,$(KSELFTEST_PACKAGES) gcc-i686-linux-gnu libc6-dev-i386-cross)
	+@$(call tap_stream,tap-kselftest PROGRAM_B=$(B)/i386 PROGRAM_CC=i686-linux-gnu-gcc) | \
		$(TAP_JUDGE)

check-rt:
	$(call need_packages,$(KSELFTEST_PACKAGES))
	+@$(call tap_stream,tap-kselftest KERNEL=rt) | $(TAP_JUDGE)

# The kselftests alone. Only they take PROGRAM_CC, and not the module.
PROGRAM_B = $(B)
PROGRAM_CC = $(CC)
kselftests_chosen = $(call chosen,$(KSELFTESTS:$(B)/%=$(PROGRAM_B)/%))

tap-kselftest:
	@$(MAKE) B=$(PROGRAM_B) CC='$(PROGRAM_CC)' kselftest-folder >&2
	@for kernel in $(KERNEL); do \
		$(TEST_ENV) tests/guest/run-tests $$kernel --timeout $(GUEST_TIMEOUT) \
			--env TEST_TIMEOUT=$(TEST_TIMEOUT) --add tests/vectors \
			-- $(kselftests_chosen) || true; \
	done
