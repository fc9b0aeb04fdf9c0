# SPDX-License-Identifier: GPL-2.0-only OR MIT

HOST_TESTS += $(sort $(wildcard tests/python/test-*.sh))
CHECK_PACKAGES += python3 python3-pip python3-pytest python3-setuptools python3-venv python3-wheel
LINT_PACKAGES += python3-pytest

# Python is large, so a guest gets it only for this test.
GUEST_OPTIONS += $(if $(filter %/test-python-module.sh,$(guest_tests)),$(addprefix --add=, \
	$(B)/python tests/python $(shell $(PYTHON) -B tests/python/guest_files.py pytest _pytest \
	attr iniconfig packaging pluggy py)))
