# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# WITH_MQTT=0 leaves signage-mqtt out. The default is whether its libraries are found.

MQTT_PACKAGES := libmosquitto openssl json-c
BUILD_PACKAGES += libmosquitto-dev libssl-dev

ifndef WITH_MQTT
WITH_MQTT := $(shell $(PKG_CONFIG) --exists $(MQTT_PACKAGES) 2>/dev/null && echo 1 || echo 0)
MQTT_ABSENCE := it needs the development files of libmosquitto, OpenSSL and json-c
else
MQTT_ABSENCE := WITH_MQTT is $(WITH_MQTT)
endif

ifeq ($(WITH_MQTT),1)
MQTT_OBJECTS := $(call objects,$(wildcard tools/signage-mqtt/*.c))
PROGRAMS += $(B)/bin/signage-mqtt

$(MQTT_OBJECTS): LOCAL_CFLAGS = $(TOOL_CFLAGS) $(call pkg_cflags,$(MQTT_PACKAGES))

$(B)/bin/signage-mqtt: LIBS = $(LIB_LIBS) $(call pkg_libs,$(MQTT_PACKAGES))
$(B)/bin/signage-mqtt: $(MQTT_OBJECTS) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)

userspace: $(B)/bin/signage-mqtt
else
.PHONY: no-mqtt
no-mqtt:
	@echo "signage-mqtt is left out: $(MQTT_ABSENCE)" >&2

userspace: no-mqtt
endif
