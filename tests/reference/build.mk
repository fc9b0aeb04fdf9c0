# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# "make reference" writes Documentation/properties.rst from the model tables.

REFERENCE := $(B)/tests/reference/properties

$(call objects,tests/reference/properties.c): LOCAL_CFLAGS = -iquote lib -iquote kernel

$(REFERENCE): $(call objects,tests/reference/properties.c) $(LIB_STATIC)
	$(link)

HOST_TESTS += tests/reference/test-reference.sh
HOST_TEST_DEPS += $(REFERENCE)

.PHONY: reference
reference: $(REFERENCE)
	$(Q)$< >$(B)/properties.rst && cp $(B)/properties.rst Documentation/properties.rst
