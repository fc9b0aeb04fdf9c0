# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# make install, uninstall and deb. Documentation/install.rst describes the
# variables. Other build.mk files are read after this one, so their lists are
# expanded only in recipes.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
PKGCONFIGDIR ?= $(LIBDIR)/pkgconfig
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/signage
COMPLETIONDIR ?= $(DATADIR)/bash-completion/completions
WIRESHARKDIR ?= $(DATADIR)/signage
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
SYSTEMDDIR ?= $(PREFIX)/lib/systemd/system
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d
INITDIR ?=
# The package is of no use without the library, and this machine's Python is not the target's.
PYTHONDIR ?= $(if $(LIBDIR),$(if $(CROSS_COMPILE),,$(shell \
	$(PYTHON) $(PACKAGING)/python-folder.py "$(PREFIX)" 2>/dev/null)))
DKMSDIR ?= /usr/src/signage-$(VERSION)
# Whoever installs under a prefix of their own may not be allowed into /etc.
MODELSDIR ?= $(if $(DESTDIR)$(filter /usr /usr/local,$(PREFIX)),/etc/signage/models)
INSTALL ?= install
LDCONFIG ?= ldconfig
DEPMOD ?= depmod

PACKAGING := tools/packaging
left_out = $(if $(filter 0,$(WITH_SIM)),signage-sim) $(if $(filter 0,$(WITH_MQTT)),signage-mqtt)
installed_programs = $(filter-out $(addprefix %/,$(left_out)),$(PROGRAMS))
installed_pages = $(filter-out $(foreach p,$(left_out),$(call man_pages,$(p))),$(MAN_PAGES))
mqtt_files = $(if $(filter %/signage-mqtt,$(installed_programs)),$(wildcard \
	$(addprefix tools/signage-mqtt/,$(1))))
# A folder inside a folder that is left out is left out too.
below = $(if $(1),$(1)/$(2))

# What is installed. $(1) is "put" or "drop", and each action takes a folder
# first; with an empty one it does nothing.
define manifest
$(call $(1),$(BINDIR),755,$(installed_programs))
$(call $(1),$(LIBDIR),755,$(LIB_SHARED).$(VERSION))
$(call $(1)_link,$(LIBDIR),$(LIB_SONAME),libsignage.so.$(VERSION))
$(call $(1)_link,$(LIBDIR),libsignage.so,$(LIB_SONAME))
$(call $(1),$(LIBDIR),644,$(LIB_STATIC))
$(call $(1),$(INCLUDEDIR),644,lib/include/signage.h)
$(call $(1),$(call below,$(INCLUDEDIR),linux),644,uapi/linux/signage.h)
$(call $(1)_filled,$(PKGCONFIGDIR),644,$(PACKAGING)/libsignage.pc.in)
$(call $(1),$(call below,$(PYTHONDIR),signage),644,$(PYTHON_SOURCES))
$(call $(1),$(UDEVDIR),644,$(PACKAGING)/udev/60-signage.rules)
$(call $(1)_filled,$(and $(SYSTEMDDIR),$(UDEVDIR)),644,$(PACKAGING)/udev/99-signage-attach.rules.in)
$(call $(1)_filled,$(SYSTEMDDIR),644,$(PACKAGING)/systemd/signage-attach@.service.in)
$(call $(1)_filled,$(SYSTEMDDIR),644,$(PACKAGING)/systemd/signage-share.service.in)
$(call $(1)_filled,$(SYSTEMDDIR),644,$(call mqtt_files,signage-mqtt.service.in))
$(call $(1)_filled,$(and $(SYSTEMDDIR),$(SYSUSERSDIR)),644,$(call \
	mqtt_files,signage-mqtt.sysusers),signage-mqtt.conf)
$(call $(1)_filled,$(INITDIR),755,$(PACKAGING)/busybox/S60signage.in)
$(call $(1)_filled,$(COMPLETIONDIR),644,$(PACKAGING)/signagectl.bash,signagectl)
$(call $(1)_link,$(COMPLETIONDIR),signage-attach,signagectl)
$(call $(1),$(WIRESHARKDIR),644,$(wildcard tools/wireshark/signage.lua))
$(call $(1),$(DOCDIR),644,$(wildcard README.md) $(MANUAL))
$(call $(1),$(call below,$(DOCDIR),examples),644,$(PACKAGING)/rig.ini $(call \
	mqtt_files,mqtt.ini) $(wildcard Documentation/examples/*.c Documentation/examples/*.py))
$(foreach s,$(if $(filter put,$(1)),$(HAVE_RST2MAN),all),$(foreach n,1 3 4 5 7 8,$(call \
	$(1),$(call below,$(MANDIR),man$(n)),644,$(filter %.$(n),$(installed_pages)))$(newline)))
endef

define dkms_manifest
$(call $(1),$(DKMSDIR)/kernel,644,$(filter-out kernel/core/%,$(MODULE_SOURCES)))
$(call $(1),$(DKMSDIR)/kernel/core,644,$(filter kernel/core/%,$(MODULE_SOURCES)))
$(call $(1),$(DKMSDIR)/uapi/linux,644,uapi/linux/signage.h)
$(call $(1)_filled,$(DKMSDIR),644,$(PACKAGING)/dkms/dkms.conf.in)
endef

define newline


endef

# put FOLDER,MODE,FILES
put = $(if $(and $(1),$(strip $(3))),$(Q)$(INSTALL) -D -m $(2) -t "$(DESTDIR)$(1)" $(3))
drop = $(if $(1),$(Q)rm -f $(foreach f,$(notdir $(3)),"$(DESTDIR)$(1)/$(f)"))
# put_link FOLDER,NAME,TARGET
put_link = $(if $(1),$(Q)ln -sfn $(3) "$(DESTDIR)$(1)/$(2)")
drop_link = $(call drop,$(1),,$(2))
# put_filled FOLDER,MODE,TEMPLATE[,NAME]. Filled in only now, since the folders
# need not be those of the build.
filled_name = $(or $(2),$(notdir $(1:.in=)))
put_filled = $(if $(and $(1),$(3)),$(Q)$(INSTALL) -D -m $(2) $(3) \
	"$(DESTDIR)$(1)/$(call filled_name,$(3),$(4))" && \
	$(FILL) -i "$(DESTDIR)$(1)/$(call filled_name,$(3),$(4))")
drop_filled = $(call drop,$(1),,$(call filled_name,$(3),$(4)))

PC_LIBDIR = $(LIBDIR:$(PREFIX)/%=$${prefix}/%)
PC_INCLUDEDIR = $(INCLUDEDIR:$(PREFIX)/%=$${prefix}/%)
# The programs look for their settings in /etc, whatever the prefix.
FILL = sed -e 's|@SYSCONFDIR@|/etc|g' \
	$(foreach v,VERSION PREFIX BINDIR PC_LIBDIR PC_INCLUDEDIR,-e 's|@$(v)@|$($(v))|g')

# Removes those of the folders that are empty.
prune = $(Q)rmdir $(foreach d,$(1),"$(DESTDIR)$(d)") 2>/dev/null || true
refresh_libraries = $(if $(DESTDIR),,$(Q)[ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" $(LDCONFIG))

.PHONY: install uninstall install-dkms uninstall-dkms install-module uninstall-module deb

install: userspace $(if $(MANDIR),man-if-possible)
	$(call say,INSTALL,"$(DESTDIR)$(PREFIX)")
	$(call manifest,put)
	$(if $(MODELSDIR),$(Q)$(INSTALL) -d "$(DESTDIR)$(MODELSDIR)")
	$(refresh_libraries)

uninstall:
	$(call manifest,drop)
	$(if $(PYTHONDIR),$(Q)rm -rf "$(DESTDIR)$(PYTHONDIR)/signage/__pycache__")
	$(if $(PYTHONDIR),$(call prune,$(PYTHONDIR)/signage))
	$(call prune,$(call below,$(DOCDIR),examples) $(filter %/signage,$(DOCDIR) $(WIRESHARKDIR)))
	$(refresh_libraries)

install-dkms:
	$(call say,INSTALL,"$(DESTDIR)$(DKMSDIR)")
	$(call dkms_manifest,put)

uninstall-dkms:
	$(call dkms_manifest,drop)
	$(call prune,$(addprefix $(DKMSDIR)/,kernel/core kernel uapi/linux uapi) $(DKMSDIR))

INSTALL_MOD_PATH ?= $(DESTDIR)
INSTALL_MOD_DIR ?= updates
kernel_release = $(shell cut -d'"' -f2 $(KDIR)/include/generated/utsrelease.h)
modules_folder = $(INSTALL_MOD_PATH)/lib/modules/$(or $(kernel_release),$(error \
	no kernel headers in $(KDIR): install them, or set KDIR))
# kbuild skips depmod without a System.map, which packaged headers lack.
refresh_modules = $(if $(INSTALL_MOD_PATH),,$(Q)PATH="$$PATH:/sbin" $(DEPMOD) $(kernel_release))

install-module: module
	$(Q)$(MAKE) --no-print-directory -C $(KDIR) M=$(abspath $(MODULE_DIR)) $(MODULE_ARGS) \
		INSTALL_MOD_PATH="$(if $(INSTALL_MOD_PATH),$(abspath $(INSTALL_MOD_PATH)))" \
		INSTALL_MOD_DIR=$(INSTALL_MOD_DIR) modules_install
	$(refresh_modules)

uninstall-module:
	$(Q)rm -f "$(modules_folder)/$(INSTALL_MOD_DIR)"/n_signage.ko*
	$(refresh_modules)

DEB_PACKAGES := build-essential debhelper dh-dkms dh-python fakeroot

deb:
	$(call need_packages,$(BUILD_PACKAGES) $(DEB_PACKAGES))
	$(Q)$(PACKAGING)/build-deb $(VERSION) $(B)/deb
