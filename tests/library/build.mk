# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# Tests of the library that need the module, or a network that they may break.
# They use the unit tests' harness, and run only in the guests.

LIBRARY_SOURCES := $(sort $(wildcard tests/library/test-*.c))
LIBRARY_TESTS := $(LIBRARY_SOURCES:%.c=$(B)/%)

GUEST_TESTS += $(LIBRARY_TESTS)

$(call objects,$(LIBRARY_SOURCES)): LOCAL_CFLAGS = -iquote tests/unit -iquote kernel

$(LIBRARY_TESTS): LIBS = $(LIB_LIBS)
$(LIBRARY_TESTS): $(B)/%: $(B)/obj/%.o $(B)/lib/libunit.a $(LIB_STATIC)
	$(link)
