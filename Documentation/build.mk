# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Man pages. Each takes its section from the "Manual section" field of its source.

RST2MAN ?= $(or $(shell command -v rst2man || command -v rst2man.py),rst2man)
HAVE_RST2MAN := $(if $(shell command -v $(firstword $(RST2MAN))),yes)

MANUAL += $(wildcard Documentation/*.rst)
MAN_PAGES := $(addprefix $(B)/man/,$(shell grep -Hi '^:Manual section:' Documentation/man/*.rst | \
	sed 's|.*/\(.*\)\.rst:.*: *|\1.|'))
# man_pages NAME
man_pages = $(filter $(B)/man/$(1).%,$(MAN_PAGES))

define man_rule
$(1): Documentation/man/$(basename $(notdir $(1))).rst
	$$(call say,MAN,$$@)
	@mkdir -p $$(@D)
	$$(Q)$$(RST2MAN) --halt=warning $$< $$@
endef
$(foreach page,$(MAN_PAGES),$(eval $(call man_rule,$(page))))

.PHONY: man man-if-possible

man: $(MAN_PAGES)

ifeq ($(HAVE_RST2MAN),)
man-if-possible:
	@echo "The man pages were not built: there is no rst2man. Install docutils for them."
else
man-if-possible: man
endif

all: man-if-possible
