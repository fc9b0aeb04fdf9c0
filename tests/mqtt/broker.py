# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: broker.py ignore|close|refuse

As much of an MQTT broker as a player needs to come online, with that reaction to a
subscription with QoS 2. Prints its port, and then each subscription and message.
"""

import socket
import sys
from io import BufferedReader

CONNECT, PUBLISH, SUBSCRIBE, PINGREQ = 1, 3, 8, 12
CONNACK, PUBACK, SUBACK, PINGRESP = 0x20, 0x40, 0x90, 0xD0
FAILURE = 0x80


def read_packet(stream: BufferedReader) -> tuple[int, bytes]:
    """Raises IndexError at the end of the stream."""
    first, size, shift, byte = stream.read(1)[0], 0, 0, 0x80
    while byte & 0x80:
        byte = stream.read(1)[0]
        size |= (byte & 0x7F) << shift
        shift += 7
    return first, stream.read(size)


def serve(client: socket.socket, reaction: str) -> None:
    def send(first: int, body: bytes) -> None:
        client.sendall(bytes([first, len(body)]) + body)

    stream = client.makefile("rb")
    properties = b""
    while True:
        first, body = read_packet(stream)
        if first >> 4 == CONNECT:
            properties = b"\0" if body[6] == 5 else b""
            send(CONNACK, b"\0\0" + properties)
        elif first >> 4 == SUBSCRIBE:
            qos = body[-1] & 3
            print("subscribe", qos, flush=True)
            if qos < 2 or reaction == "refuse":
                send(SUBACK, body[:2] + properties + bytes([qos if qos < 2 else FAILURE]))
            elif reaction == "close":
                return
        elif first >> 4 == PUBLISH and first & 2:
            end = 2 + int.from_bytes(body[:2], "big")
            print(body[2:end].decode(), body[end + 2 + len(properties):].decode(), flush=True)
            send(PUBACK, body[end:end + 2])
        elif first >> 4 == PINGREQ:
            send(PINGRESP, b"")


def main() -> None:
    server = socket.create_server(("127.0.0.1", 0))
    print(server.getsockname()[1], flush=True)
    while True:
        with server.accept()[0] as client:
            try:
                serve(client, sys.argv[1])
            except (IndexError, ConnectionError):
                pass


main()
