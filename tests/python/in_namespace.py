# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Host names, where the only name server is this test's, and never answers."""

import asyncio
import select
import socket
from collections.abc import Callable, Iterator

import pytest
import signage.aio
from displays import GET_POWER, MODEL, PATIENCE, RigFile, Scripted, interrupted, until


@pytest.fixture
def asked() -> Iterator[Callable[[], object]]:
    with socket.socket(type=socket.SOCK_DGRAM) as server:
        server.bind(("127.0.0.1", 53))
        yield lambda: select.select([server], [], [], 0)[0]


def test_ctrl_c_ends_the_look_up_of_a_display(asked: Callable[[], object]) -> None:
    with interrupted(asked), signage.Port("tcp://display.invalid", MODEL) as port:
        port.get(1, "power")


def test_ctrl_c_ends_the_look_up_of_a_wake_address(asked: Callable[[], object], rig_file: RigFile,
                                                   chain: Scripted) -> None:
    with signage.Rig(rig_file("mac = 00:00:5E:00:53:01", "wake-address = wake.invalid")) as rig:
        with interrupted(asked):
            rig.set("right", "power", "on")
        rig.get("left", "power")
    assert chain.heard == [GET_POWER]


def test_a_look_up_does_not_stop_the_event_loop(asked: Callable[[], object],
                                                rig_file: RigFile) -> None:
    async def main() -> None:
        async with signage.aio.Rig(rig_file("[far]", "device = tcp://far.invalid",
                                            "mac = 00:00:5E:00:53:01",
                                            "wake-address = wake.invalid")) as rig:
            stuck = asyncio.create_task(rig.set("far", "power", "on"))
            await until(asked)
            assert await rig.get("left", "power") == {"left": "on"}
            assert stuck.cancel()

    asyncio.run(asyncio.wait_for(main(), PATIENCE / 2))


def test_wake_on_lan_goes_to_a_name(rig_file: RigFile) -> None:
    with socket.socket(type=socket.SOCK_DGRAM) as sleeper:
        sleeper.bind(("127.0.0.1", 9))
        sleeper.settimeout(PATIENCE)
        with signage.Rig(rig_file("mac = 00:00:5E:00:53:01", "wake-address = known")) as rig:
            rig.set("right", "power", "on")
        assert sleeper.recv(200) == bytes.fromhex("FF" * 6 + "00 00 5E 00 53 01" * 16)
