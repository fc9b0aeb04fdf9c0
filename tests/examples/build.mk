# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The manual's example programs, linked against the shared library as a user would.

EXAMPLES := $(patsubst %.c,$(B)/%,$(wildcard Documentation/examples/*.c))

$(EXAMPLES): LIBS = -L$(B)/lib -Wl,--as-needed -lsignage
$(EXAMPLES): $(B)/%: $(B)/obj/%.o $(LIB_SHARED)
	$(link)

HOST_TESTS += tests/examples/test-examples.sh
HOST_TEST_DEPS += $(EXAMPLES)
GUEST_FILES += $(B)/Documentation/examples/transact
