# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The one entry point. Each folder's build.mk holds its own rules; this file
# holds what they share. All output goes under $(B).

VERSION := 1.0.0
B ?= build

ifdef CROSS_COMPILE
ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
ifeq ($(origin AR),default)
AR := $(CROSS_COMPILE)ar
endif
endif
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

# What the code needs, kept apart from the flags that a packager may replace.
BASE_CPPFLAGS := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 \
	-DSIGNAGE_VERSION='"$(VERSION)"' -Iuapi -Ilib/include
# As in the kernel, a callback need not use every parameter of its type.
BASE_CFLAGS := -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes \
	-Wstrict-prototypes -Wformat=2 $(if $(WERROR),-Werror) $(SANITIZE)

Q := $(if $(V),,@)
say = $(if $(V),,@printf '  %-7s %s\n' $(1) $(2))
objects = $(patsubst %.c,$(B)/obj/%.o,$(1))
pkg_cflags = $(shell $(PKG_CONFIG) --cflags $(1))
pkg_libs = $(shell $(PKG_CONFIG) --libs $(1))

# Recipe that links a program. A target adds its libraries through LIBS.
define link
$(call say,LD,$@)
@mkdir -p $(@D)
$(Q)$(CC) $(SANITIZE) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) \
	$(LIBS) $(LDLIBS)
endef

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all userspace clean

all: userspace

# A target adds its own compiler flags through LOCAL_CFLAGS. Some tests give $(B) as an absolute
# path, so the dependencies name the object both ways.
$(B)/obj/%.o: %.c
	$(call say,CC,$<)
	@mkdir -p $(@D)
	$(Q)$(CC) $(BASE_CPPFLAGS) $(CPPFLAGS) $(BASE_CFLAGS) $(LOCAL_CFLAGS) $(CFLAGS) \
		-MMD -MP -MT $(abspath $@) -MT $(patsubst $(CURDIR)/%,%,$(abspath $@)) -c -o $@ $<

clean:
	rm -rf $(B)

include $(wildcard kernel/build.mk lib/build.mk lib/*/build.mk tools/build.mk tools/*/build.mk)
include $(wildcard tests/build.mk tests/*/build.mk Documentation/build.mk)
-include $(shell find $(B)/obj -name '*.d' 2>/dev/null)
