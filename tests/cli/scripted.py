# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: scripted.py LOG REQUEST=REPLY...

A display on a free loopback port that knows no protocol. What it reads, as hex like "A6 01", is
matched against each REQUEST, a regular expression. Prints the device.
"""

import re
import socketserver
import sys

RULES = [rule.split("=") for rule in sys.argv[2:]]


class Display(socketserver.BaseRequestHandler):
    def handle(self) -> None:
        try:
            while data := self.request.recv(256):
                self.answer(data.hex(" ").upper())
        except ConnectionError:
            pass

    def answer(self, heard: str) -> None:
        with open(sys.argv[1], "a") as log:
            print("rx", heard, file=log)
        for request, reply in RULES:
            if re.fullmatch(request, heard):
                self.request.sendall(bytes.fromhex(reply))
                return


with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Display) as server:
    print(f"tcp://127.0.0.1:{server.server_address[1]}", flush=True)
    server.serve_forever()
