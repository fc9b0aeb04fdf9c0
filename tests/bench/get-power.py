# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: get-power.py PORT. The least that Python needs to do what signagectl get power does."""

import socket
import sys

with socket.socket() as display:
    display.connect(("127.0.0.1", int(sys.argv[1])))
    display.sendall(bytes.fromhex("A6 01 00 00 00 03 01 19 BC"))
    print("on" if display.recv(9, socket.MSG_WAITALL)[7] == 2 else "off")
