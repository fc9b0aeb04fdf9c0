# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# make check, check-debug and lint. Documentation/testing.rst describes the
# variables that other build.mk files append to. Those may be read after this
# one, so the lists are expanded only in recipes.

BUILD_PACKAGES += gcc libc6-dev make pkg-config libnl-3-dev libnl-genl-3-dev libjson-c-dev \
	libmosquitto-dev libevdev-dev python3-docutils
GUEST_PACKAGES += qemu-system-x86 busybox-static cpio kmod libelf1 xz-utils zstd
CHECK_PACKAGES += linux-source-6.12
LINT_PACKAGES += linux-source-6.12 perl cppcheck shellcheck sparse flake8 mypy lua-check \
	python3-pygments libelf1 kmod xz-utils zstd

HOST_TESTS += $(sort $(wildcard tests/cli/test-*.sh tests/mqtt/test-*.sh tests/scripts/test-*.sh))
GUEST_SCRIPTS := $(sort $(wildcard tests/guest/test-*.sh))

KERNEL ?= 6.1 6.12
TEST_TIMEOUT ?= 300
GUEST_TIMEOUT ?= 900
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

need_packages = @tests/scripts/need-packages $(1)
TAP_JUDGE = V=$(V) tests/scripts/tap-judge
# Options for a sub-make. It runs on every core unless the caller chose a number.
SUBMAKE = -s --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

# Compile with -isystem $(KSELFTEST_INCLUDE), and depend on $(KSELFTEST_HARNESS).
KSELFTEST_INCLUDE := $(B)/kselftest-include
KSELFTEST_HARNESS := $(KSELFTEST_INCLUDE)/kselftest_harness.h

$(KSELFTEST_HARNESS):
	@mkdir -p $(@D)
	$(Q)tools=$$(tests/scripts/kernel-tools) && cp -R "$$tools"/kselftest/. $(@D)

$(KSELFTEST_INCLUDE): $(KSELFTEST_HARNESS) ;

# TESTS names a test by its path or file name; "test-" and the suffix are optional.
test_names = $(1) $(foreach n,$(notdir $(1) $(basename $(1))),$(n) $(n:test-%=%))
chosen = $(strip $(foreach t,$(1),$(if $(TESTS),$(if \
	$(filter $(TESTS),$(call test_names,$(t))),$(t)),$(t))))
host_tests = $(call chosen,$(HOST_TESTS))
guest_tests = $(call chosen,$(GUEST_TESTS) $(GUEST_SCRIPTS))
unknown_tests = $(strip $(foreach n,$(TESTS),$(if $(filter $(n),$(foreach \
	t,$(HOST_TESTS) $(GUEST_TESTS) $(GUEST_SCRIPTS),$(call test_names,$(t)))),,$(n))))
guest_sources = $(foreach f,$(GUEST_FILES),$(firstword $(subst :, ,$(f))))

.PHONY: check check-host check-guest check-debug check-packages lint tap-host tap-guest

check-packages:
	$(if $(unknown_tests),$(error no test is called $(unknown_tests)))
	$(call need_packages,$(BUILD_PACKAGES) $(GUEST_PACKAGES) $(CHECK_PACKAGES))

# The goals below build in sub-makes, which start after the packages are there.
# A sub-make that stops short shows as a failed test.
tap_stream = { $(MAKE) $(SUBMAKE) $(1) || \
	tests/scripts/tap-step "make $(firstword $(1))" false; }
host_stream = $(call tap_stream,tap-host B=$(B)/asan PLAIN_B=$(B) SANITIZE='$(SANITIZERS)')

check: check-packages
	+@{ $(host_stream); $(call tap_stream,tap-guest); } | $(TAP_JUDGE)

check-host: check-packages
	+@$(host_stream) | $(TAP_JUDGE)

check-guest: check-packages
	+@$(call tap_stream,tap-guest) | $(TAP_JUDGE)

# Starting a process takes long under KASAN, so the scripts are left to "check-guest KERNEL=debug".
check-debug: check-packages
	+@$(call tap_stream,tap-guest KERNEL=debug GUEST_SCRIPTS=) | $(TAP_JUDGE)

# Tests get an environment without make's, so that they may run make themselves.
TEST_ENV = env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL -u SANITIZE -u TESTS -u KERNEL -u V \
	-u TAP_TOTALS SIGNAGE_MODELS=/nonexistent B=$(abspath $(B)) TEST_TIMEOUT=$(TEST_TIMEOUT)

# A sanitizer's own exit status is 1, which a test could take for an expected failure.
tap-host:
	$(if $(host_tests),@$(MAKE) userspace $(host_tests) $(HOST_TEST_DEPS) >&2)
	@$(TEST_ENV) PLAIN_B=$(abspath $(PLAIN_B)) PATH="$(abspath $(B))/bin:$$PATH" \
		ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
		tests/scripts/tap-run host $(host_tests)

# A kernel is prepared first, and on its own, so that its progress is shown.
tap-guest:
	$(if $(guest_tests),@$(MAKE) userspace $(guest_tests) $(guest_sources) >&2)
	@for kernel in $(if $(guest_tests),$(KERNEL)); do \
		if [ $$kernel = debug ]; then tests/guest/debug-kernel; \
		else tests/guest/stock-kernel $$kernel; fi >/dev/null || exit; \
		$(TEST_ENV) tests/guest/run-tests $$kernel --timeout $(GUEST_TIMEOUT) \
			--env TEST_TIMEOUT=$(TEST_TIMEOUT) $(GUEST_OPTIONS) $(GUEST_EXTRA) \
			$(addprefix --add ,$(GUEST_FILES)) \
			$$(find $(B)/bin -mindepth 1 -printf '--add %p ' 2>/dev/null) \
			-- $(guest_tests) || true; \
	done

lint:
	$(call need_packages,$(BUILD_PACKAGES) $(LINT_PACKAGES))
	@B=$(abspath $(B)) tests/lint/run $(FILES) | $(TAP_JUDGE)

# Every program of the tree, tests included, for lint to build with -Werror.
.PHONY: programs
programs: userspace
	@$(MAKE) userspace $(HOST_TESTS) $(HOST_TEST_DEPS) $(GUEST_TESTS) $(guest_sources) \
		$(LINT_TARGETS)
