# SPDX-License-Identifier: GPL-2.0-only OR MIT

SIGNAGECTL_OBJECTS := $(call objects,$(wildcard tools/signagectl/*.c tools/signagectl/*/*.c))

$(SIGNAGECTL_OBJECTS): LOCAL_CFLAGS = $(TOOL_CFLAGS) -iquote tools/signagectl \
	$(call pkg_cflags,json-c)

$(B)/bin/signagectl: LIBS = $(COMMON_LIBS) $(LIB_LIBS) $(call pkg_libs,json-c)
$(B)/bin/signagectl: $(SIGNAGECTL_OBJECTS) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)

PROGRAMS += $(B)/bin/signagectl
GUEST_FILES += tests/cli/ctl.sh
CHECK_PACKAGES += jq socat
userspace: $(B)/bin/signagectl
