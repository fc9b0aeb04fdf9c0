# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Each test-*.c is a program. The other sources here are shared by all of them.

UNIT_SOURCES := $(sort $(wildcard tests/unit/test-*.c))
UNIT_TESTS := $(UNIT_SOURCES:%.c=$(B)/%)
UNIT_SHARED := $(call objects,$(filter-out $(UNIT_SOURCES),$(wildcard tests/unit/*.c)))
UNIT_STATIC := $(B)/lib/libunit.a

HOST_TESTS += $(UNIT_TESTS)

$(call objects,$(UNIT_SOURCES)) $(UNIT_SHARED): LOCAL_CFLAGS = $(TOOL_CFLAGS) -iquote kernel \
	$(call pkg_cflags,libnl-genl-3.0)

$(UNIT_STATIC): $(UNIT_SHARED) $(CAPTURE_OBJECTS)
	@mkdir -p $(@D)
	$(Q)rm -f $@ && $(AR) rcsD $@ $^

$(UNIT_TESTS): $(B)/%: $(B)/obj/%.o $(UNIT_STATIC) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)
