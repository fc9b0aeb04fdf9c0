# SPDX-License-Identifier: GPL-2.0-only OR MIT

SHARE_OBJECTS := $(call objects,$(wildcard tools/signage-share/*.c))
PROGRAMS += $(B)/bin/signage-share

$(SHARE_OBJECTS): LOCAL_CFLAGS = $(TOOL_CFLAGS)

$(B)/bin/signage-share: LIBS = $(LIB_LIBS)
$(B)/bin/signage-share: $(SHARE_OBJECTS) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)

userspace: $(B)/bin/signage-share
