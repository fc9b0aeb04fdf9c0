# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: worker.py LINK|tcp://HOST:PORT ID COUNT

An ordinary program that makes COUNT requests of iiyama displays, and prints how many answers were
right, wrong and missing. It sets and reads the volume of display ID, which is its own. On display
1, which all use, it makes Sets whose replies differ only in their status.
"""

import socket
import sys

import serial

PATIENCE_S = 60
COMPLETED, ABOVE_LIMIT = 0, 1


def frame(*body: int) -> bytes:
    checksum = 0
    for byte in body:
        checksum ^= byte
    return bytes([*body, checksum])


def request(display: int, *data: int) -> bytes:
    return frame(0xA6, display, 0, 0, 0, len(data) + 2, 1, *data)


def reply(display: int, *data: int) -> bytes:
    return frame(0x21, display, 0, 0, len(data) + 2, 1, *data)


def exchange(own: int, n: int) -> tuple[bytes, bytes]:
    volume = n // 4 % 100
    if n % 4 == 0:
        return request(own, 0x44, volume, own), reply(own, 0, COMPLETED)
    if n % 4 == 1:
        return request(own, 0x45), reply(own, 0x45, volume, own)
    if n * n % (own + 9) % 2:
        return request(1, 0x44, 200, 200), reply(1, 0, ABOVE_LIMIT)
    return request(1, 0x44, 50, 50), reply(1, 0, COMPLETED)


name, own, count = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
if name.startswith("tcp://"):
    address = "127.0.0.1", int(name.rpartition(":")[2])
    port = socket.create_connection(address, PATIENCE_S).makefile("rwb")
else:
    port = serial.Serial(name, 9600, timeout=PATIENCE_S)

right = wrong = missing = 0
for n in range(count):
    asked, wanted = exchange(own, n)
    port.write(asked)
    port.flush()
    got = port.read(len(wanted))
    right += got == wanted
    wrong += got not in (wanted, b"")
    missing += not got
    if got != wanted:
        print(f"{asked.hex(' ')} drew {got.hex(' ')}", file=sys.stderr)
print(f"{right} right, {wrong} wrong, {missing} missing")
