# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# make coverage: which lines of lib/ and tools/ the host suites and one guest's suites reach.

COVERAGE := $(abspath $(B))/coverage
COVERAGE_BUILD = B=$(COVERAGE) PLAIN_B=$(B) SANITIZE='--coverage -fprofile-update=atomic' CFLAGS=-g

.PHONY: coverage

# A guest leaves its counts under /out, at the paths that they have on the host.
coverage: check-packages
	$(call need_packages,gcovr)
	@mkdir -p $(COVERAGE) && rm -rf $(COVERAGE)/guest && find $(COVERAGE) -name '*.gcda' -delete
	+@{ $(call tap_stream,tap-host $(COVERAGE_BUILD)); \
		$(call tap_stream,tap-guest $(COVERAGE_BUILD) KERNEL=6.12 \
			GUEST_EXTRA='--out $(COVERAGE)/guest --env GCOV_PREFIX=/out'); } | $(TAP_JUDGE)
	@[ ! -d $(COVERAGE)/guest$(COVERAGE) ] || \
		gcov-tool merge -o $(COVERAGE)/obj $(COVERAGE)/obj $(COVERAGE)/guest$(COVERAGE)/obj
	@gcovr --filter lib/ --filter tools/ --output $(COVERAGE)/lines.txt --print-summary \
		$(COVERAGE)/obj
	@echo "The lines that no test reached are in $(COVERAGE)/lines.txt"
