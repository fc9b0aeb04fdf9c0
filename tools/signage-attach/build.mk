# SPDX-License-Identifier: GPL-2.0-only OR MIT

ATTACH_OBJECTS := $(call objects,$(wildcard tools/signage-attach/*.c))
PROGRAMS += $(B)/bin/signage-attach

$(ATTACH_OBJECTS): LOCAL_CFLAGS = $(TOOL_CFLAGS)

$(B)/bin/signage-attach: $(ATTACH_OBJECTS) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)

userspace: $(B)/bin/signage-attach
