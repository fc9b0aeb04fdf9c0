# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# WITH_EVDEV=0 leaves "signagectl keys" out. The default is whether libevdev is found.

ifndef WITH_EVDEV
WITH_EVDEV := $(shell $(PKG_CONFIG) --exists libevdev 2>/dev/null && echo 1 || echo 0)
endif

SIGNAGECTL_SOURCES := $(wildcard tools/signagectl/*.c tools/signagectl/*/*.c)
SIGNAGECTL_PACKAGES := json-c
ifeq ($(WITH_EVDEV),1)
SIGNAGECTL_PACKAGES += libevdev
else
SIGNAGECTL_SOURCES := $(filter-out tools/signagectl/keys/%,$(SIGNAGECTL_SOURCES))
endif
SIGNAGECTL_OBJECTS := $(call objects,$(SIGNAGECTL_SOURCES))
CAPTURE_OBJECTS := $(filter %/capture.o $(B)/obj/tools/signagectl/capture/paste%,$(SIGNAGECTL_OBJECTS))

$(SIGNAGECTL_OBJECTS): LOCAL_CFLAGS = $(TOOL_CFLAGS) -iquote tools/signagectl \
	$(call pkg_cflags,$(SIGNAGECTL_PACKAGES)) $(if $(filter 1,$(WITH_EVDEV)),-DWITH_EVDEV)

# This file changes only with the setting, and then the program is built again.
EVDEV_SETTING := $(B)/obj/tools/signagectl/with-evdev
.PHONY: evdev-setting
$(EVDEV_SETTING): evdev-setting
	@mkdir -p $(@D)
	@grep -qsx '$(WITH_EVDEV)' $@ || echo '$(WITH_EVDEV)' >$@

$(call objects,tools/signagectl/commands/keys.c): $(EVDEV_SETTING)

$(B)/bin/signagectl: LIBS = $(LIB_LIBS) $(call pkg_libs,$(SIGNAGECTL_PACKAGES))
$(B)/bin/signagectl: $(SIGNAGECTL_OBJECTS) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)

PROGRAMS += $(B)/bin/signagectl
GUEST_FILES += tests/cli/ctl.sh
CHECK_PACKAGES += jq python3 socat tshark
userspace: $(B)/bin/signagectl
