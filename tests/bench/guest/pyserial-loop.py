# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: pyserial-loop.py TTY TRIGGER. Prints the median get-power round trip / wire time."""

import os
import sys
import time

import serial

GET_POWER = bytes.fromhex("A6 01 00 00 00 03 01 19 BC")
POWER_IS_ON = bytes.fromhex("21 01 00 00 04 01 19 02 3E")
WIRE_S = (len(GET_POWER) + len(POWER_IS_ON)) * 10 / 9600

tty, trigger = sys.argv[1:]
port = serial.Serial(tty, 9600, timeout=5)
with open(f"/sys/class/tty/{os.path.basename(tty)}/rx_trig_bytes", "w") as setting:
    setting.write(trigger)

trips: list[float] = []
for _ in range(200):
    start = time.monotonic()
    port.write(GET_POWER)
    reply = port.read(len(POWER_IS_ON))
    trips.append((time.monotonic() - start) / WIRE_S)
    assert reply == POWER_IS_ON
print(sorted(trips)[len(trips) // 2])
