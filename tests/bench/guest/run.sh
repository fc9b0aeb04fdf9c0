#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Usage: run.sh all|NAME. Prints the guest's figures.

set -e
first=${SIGNAGE_UARTS%% *}

if [ "$1" = all ]; then
	echo "pyserial.default $(python3 tests/bench/guest/pyserial-loop.py "$first" 8)"
	echo "pyserial.tuned $(python3 tests/bench/guest/pyserial-loop.py "$first" 1)"
fi
# shellcheck disable=SC2086 # a list
bench-guest "$1" $SIGNAGE_UARTS
