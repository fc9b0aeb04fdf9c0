#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT

. tests/network/network.sh

echo "hosts: files dns" >"$TMP/nsswitch.conf"
hosts "127.0.0.1 known"
tests/python/pytest tests/python/in_namespace.py
