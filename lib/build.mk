# SPDX-License-Identifier: GPL-2.0-only OR MIT

LIB_SONAME := libsignage.so.$(firstword $(subst ., ,$(VERSION)))
LIB_STATIC := $(B)/lib/libsignage.a
LIB_SHARED := $(B)/lib/libsignage.so
LIB_LIBS = $(call pkg_libs,libnl-genl-3.0) -pthread

CORE_OBJECTS := $(call objects,$(wildcard kernel/core/*.c))
COMPAT_OBJECTS := $(call objects,$(wildcard lib/compat/*.c))
LIB_OBJECTS := $(CORE_OBJECTS) $(call objects,$(wildcard lib/*/*.c lib/*/*/*.c))

$(LIB_OBJECTS): LOCAL_CFLAGS = -fPIC -fvisibility=hidden -ffunction-sections -iquote kernel \
	-iquote lib $(call pkg_cflags,libnl-genl-3.0)

$(LIB_STATIC): $(filter-out $(COMPAT_OBJECTS),$(LIB_OBJECTS))
	$(call say,AR,$@)
	@mkdir -p $(@D)
	$(Q)rm -f $@ && $(AR) rcsD $@ $^

# The thread of a look-up may outlive its port, so dlclose() must leave the code in place.
$(LIB_SHARED).$(VERSION): LIBS = -shared -Wl,-soname,$(LIB_SONAME) -Wl,-z,nodelete \
	-Wl,--version-script=lib/libsignage.map $(if $(SANITIZE),,-z defs) $(LIB_LIBS)
$(LIB_SHARED).$(VERSION): $(LIB_OBJECTS) lib/libsignage.map
	$(link)

$(LIB_SHARED): $(LIB_SHARED).$(VERSION)
	$(Q)ln -sf $(<F) $(@D)/$(LIB_SONAME)
	$(Q)ln -sf $(LIB_SONAME) $@

userspace: $(LIB_STATIC) $(LIB_SHARED)
