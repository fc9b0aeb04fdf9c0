# SPDX-License-Identifier: GPL-2.0-only OR MIT
#
# The Python package, with a copy of this tree's library in it: PYTHONPATH=$(B)/python

PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
PYTHON_SOURCES := $(wildcard lib/python/signage/*.py) lib/python/signage/py.typed
PYTHON_PACKAGE := $(PYTHON_SOURCES:lib/%=$(B)/%) $(B)/python/signage/$(LIB_SONAME)

$(B)/python/signage/%: lib/python/signage/%
	@mkdir -p $(@D)
	$(Q)cp $< $@

# A running program may have the old one mapped.
$(B)/python/signage/$(LIB_SONAME): $(LIB_SHARED).$(VERSION)
	@mkdir -p $(@D)
	$(Q)rm -f $@ && cp $< $@

.PHONY: python

python: $(PYTHON_PACKAGE)

userspace: python
