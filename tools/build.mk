# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# What the programs share. A program compiles with $(TOOL_CFLAGS), includes
# "common/NAME.h", and links $(COMMON_STATIC) before $(LIB_STATIC). Only one
# that writes JSON needs json-c.

TOOL_CFLAGS := -iquote tools -iquote lib
COMMON_STATIC := $(B)/lib/libtools.a
COMMON_OBJECTS := $(call objects,$(wildcard tools/common/*.c))

$(COMMON_OBJECTS): LOCAL_CFLAGS = $(TOOL_CFLAGS)
$(call objects,tools/common/json.c): LOCAL_CFLAGS += $(call pkg_cflags,json-c)

$(COMMON_STATIC): $(COMMON_OBJECTS)
	$(call say,AR,$@)
	@mkdir -p $(@D)
	$(Q)rm -f $@ && $(AR) rcsD $@ $^
