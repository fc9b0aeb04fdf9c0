# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: many-displays.py COUNT. SICP displays with ID 1, from port 6000 of loopback."""

import asyncio
import resource
import sys

COMPLETED = bytes.fromhex("21 01 00 00 04 01 00 00 25")
NOT_AVAILABLE = bytes.fromhex("21 01 00 00 04 01 00 03 26")
REPLIES = {
    0x18: COMPLETED,
    0x19: bytes.fromhex("21 01 00 00 04 01 19 02 3E"),
    0x44: COMPLETED,
    0x45: bytes.fromhex("21 01 00 00 05 01 45 4D 4D 61"),
}


async def serve(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    try:
        while True:
            header = await reader.readexactly(6)
            code = (await reader.readexactly(header[5]))[1]
            print(f"{code:02X}", writer.get_extra_info("sockname")[1], flush=True)
            writer.write(REPLIES.get(code, NOT_AVAILABLE))
    except (asyncio.IncompleteReadError, ConnectionError):
        writer.close()


async def main() -> None:
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    for n in range(int(sys.argv[1])):
        await asyncio.start_server(serve, "127.0.0.1", 6000 + n)
    print("ready", flush=True)
    await asyncio.Event().wait()


asyncio.run(main())
