# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A program that knows nothing of signage. It asks display 1 for its power state."""

import time

import serial

port = serial.Serial("/run/wall", 9600, timeout=5)
for _ in range(5):
    port.write(bytes.fromhex("A6 01 00 00 00 03 01 19 BC"))
    print(port.read(9).hex(" "), flush=True)
    time.sleep(0.1)
