# SPDX-License-Identifier: GPL-2.0-only OR MIT

ifneq ($(WITH_SIM),0)

SIM_OBJECTS := $(call objects,$(wildcard tools/signage-sim/*.c))

$(SIM_OBJECTS): LOCAL_CFLAGS = $(TOOL_CFLAGS) -iquote kernel

$(B)/bin/signage-sim: $(SIM_OBJECTS) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)

PROGRAMS += $(B)/bin/signage-sim
userspace: $(B)/bin/signage-sim

endif
