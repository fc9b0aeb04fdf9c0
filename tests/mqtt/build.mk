# SPDX-License-Identifier: GPL-2.0-only OR MIT

# The broker's own package would start a system service, so only its libraries are installed.
MQTT_TEST_PACKAGES := mosquitto-clients libdlt2 libwrap0 libsystemd0 openssl jq socat
CHECK_PACKAGES += $(MQTT_TEST_PACKAGES) python3 python3-jinja2

MQTT_TEST_TOOLS := $(addprefix $(B)/tests/mqtt/,mosquitto mosquitto_pub mosquitto_sub)
HOST_TEST_DEPS += $(MQTT_TEST_TOOLS)
GUEST_FILES += $(MQTT_TEST_TOOLS) tests/mqtt/mqtt.sh

$(MQTT_TEST_TOOLS):
	@mkdir -p $(@D)
	$(Q)program=$$(tests/scripts/find-server $(@F)) && cp "$$program" $@

FLEET_CONSOLE := $(B)/tests/bench/fleet-console
LINT_TARGETS += $(FLEET_CONSOLE)

$(call objects,tests/bench/fleet-console.c): LOCAL_CFLAGS = $(TOOL_CFLAGS) \
	$(call pkg_cflags,libmosquitto)
$(FLEET_CONSOLE): LIBS = $(call pkg_libs,libmosquitto)
$(FLEET_CONSOLE): $(call objects,tests/bench/fleet-console.c) $(COMMON_STATIC) $(LIB_STATIC)
	$(link)

.PHONY: bench-fleet
bench-fleet:
	$(call need_packages,$(BUILD_PACKAGES) $(MQTT_TEST_PACKAGES))
	@$(MAKE) $(SUBMAKE) userspace $(FLEET_CONSOLE) $(MQTT_TEST_TOOLS) >&2
	@B=$(abspath $(B)) PATH="$(abspath $(B))/bin:$$PATH" tests/bench/fleet.sh
