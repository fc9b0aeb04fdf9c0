# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# make check-release: the first release, built from the history, beside today's library and module.

RELEASE_COMMIT := 8cae737
RELEASE := $(B)/release
RELEASE_KERNEL := 6.12

.PHONY: check-release tap-release

check-release:
	$(call need_packages,$(BUILD_PACKAGES) $(KSELFTEST_PACKAGES) git libinih-dev)
	+@$(call tap_stream,tap-release) | $(TAP_JUDGE)

# The runner copies in the shared library that the old programs find, which is to be today's.
tap-release:
	@$(MAKE) userspace >&2
	@tests/release/build $(RELEASE_COMMIT) $(RELEASE) $(RELEASE_KERNEL) >&2
	@$(TEST_ENV) LD_LIBRARY_PATH=$(abspath $(B))/lib tests/guest/run-tests $(RELEASE_KERNEL) \
		--timeout $(GUEST_TIMEOUT) --env TEST_TIMEOUT=$(TEST_TIMEOUT) \
		--add tests/vectors --add tests/cli/ctl.sh --add $(RELEASE)/out:/old \
		$(addprefix --add $(B)/bin/,signagectl signage-sim signage-attach) \
		-- $$(find $(RELEASE)/kselftest -type f | sort) tests/release/test-release.sh || true
