#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT

exec tests/python/pytest tests/python
