# SPDX-License-Identifier: GPL-2.0-only OR MIT

KDIR ?= /lib/modules/$(shell uname -r)/build
MODULE_DIR ?= $(B)/module
MODULE_SOURCES := kernel/Kbuild $(wildcard kernel/*.[ch] kernel/core/*.[ch])

.PHONY: module module-if-possible

# Before 6.13, kbuild writes beside the sources, so it is given a tree of links.
# The variables that describe userspace are kept from it.
module: MAKEOVERRIDES := $(filter-out CFLAGS=% CPPFLAGS=% LDFLAGS=% WERROR=%,$(MAKEOVERRIDES))
module:
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; exit 1; }
	@mkdir -p $(MODULE_DIR)/core
	$(Q)for f in $(MODULE_SOURCES:kernel/%=%); do \
		ln -sfn "$(CURDIR)/kernel/$$f" "$(MODULE_DIR)/$$f" || exit; done
	$(Q)$(MAKE) --no-print-directory -C $(KDIR) M=$(abspath $(MODULE_DIR)) \
		SIGNAGE_UAPI=$(CURDIR)/uapi $(MODULE_ARGS) modules

# This machine's headers are of no use to a cross build, so that has to name its own.
ifneq ($(and $(filter file,$(origin KDIR)),$(CROSS_COMPILE)$(filter-out default,$(origin CC))),)
module-if-possible:
	@echo "The module was not built: with CC or CROSS_COMPILE, set KDIR too."
else ifeq ($(wildcard $(KDIR)/Makefile),)
module-if-possible:
	@echo "The module was not built: there are no kernel headers in $(KDIR)."
	@echo "Install them or set KDIR. The tools work without it, on a plain tty or TCP."
else
module-if-possible: module
endif

all: module-if-possible
