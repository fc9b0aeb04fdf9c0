# SPDX-License-Identifier: GPL-2.0-only OR MIT

# ser2net's own package would start a system service, so only its libraries are installed.
CHECK_PACKAGES += libgensio4 libyaml-0-2
HOST_TEST_DEPS += $(B)/tests/cli/ser2net

$(B)/tests/cli/ser2net:
	@mkdir -p $(@D)
	$(Q)program=$$(tests/scripts/find-server $(@F)) && cp "$$program" $@
