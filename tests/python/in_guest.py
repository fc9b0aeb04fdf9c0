# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Through the module, where a command waits in the kernel behind those of other programs."""

import asyncio
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import pytest
import signage.aio
from displays import (GET_POWER, GET_POWER_2, GET_VOLUME, MODEL, PATIENCE, SET_ON, SET_VOLUME_10,
                      VOLUME_IS_77, RigFile, Scripted, interrupted, until, wait_until)


@pytest.fixture
def node(chain: Scripted, serve: Callable[..., str]) -> str:
    return serve("signage-attach", "-m", MODEL, chain.device)


def test_two_ports_share_a_node(node: str, chain: Scripted) -> None:
    with signage.Port(node, MODEL, timeout=PATIENCE) as one:
        with signage.Port(chain.device, MODEL, timeout=PATIENCE) as other:
            assert one.set(1, "volume", 10) is signage.Outcome.CONFIRMED
            assert other.get(1, "power") == "on"
    assert chain.heard == [GET_VOLUME, SET_VOLUME_10, GET_POWER]


def in_ppoll() -> bool:
    with open(f"/proc/{os.getpid()}/wchan") as channel:
        return "poll" in channel.read()


def test_ctrl_c_withdraws_a_command_from_the_kernel(node: str, chain: Scripted) -> None:
    del chain.replies[GET_VOLUME]
    with signage.Port(node, MODEL, timeout=PATIENCE) as port, ThreadPoolExecutor() as pool:
        ahead = pool.submit(signage.Port(node, MODEL, timeout=PATIENCE).get, 1, "volume")
        wait_until(lambda: chain.heard)
        with interrupted(in_ppoll):
            port.set(2, "power", "on")
        chain.say(VOLUME_IS_77)
        assert ahead.result() == 77
        assert port.get(2, "power") == "off"
    assert chain.heard == [GET_VOLUME, GET_POWER_2]


def test_cancelling_withdraws_a_group_and_nothing_else(node: str, chain: Scripted,
                                                       rig_file: RigFile) -> None:
    async def main() -> None:
        async with signage.aio.Port(node, MODEL, timeout=PATIENCE) as other:
            async with signage.aio.Rig(rig_file()) as rig:
                ahead = asyncio.create_task(other.get(1, "volume"))
                await until(lambda: chain.heard)
                updates = rig.watch("right", "power", interval=3600)
                cancelled = asyncio.create_task(rig.set("wall", "power", "on"))
                kept = asyncio.create_task(rig.set("left", "power", "on"))
                # Nothing shows when the kernel has them; less time would only test less.
                await asyncio.sleep(0.5)
                cancelled.cancel()
                await asyncio.wait([cancelled])
                chain.say(VOLUME_IS_77)
                assert await ahead == 77
                assert await kept == {"left": signage.Outcome.CONFIRMED}
                assert [(await anext(updates)).value for _ in range(2)] == [None, "off"]

    del chain.replies[GET_VOLUME]
    asyncio.run(main())
    assert sorted(chain.heard) == sorted([GET_VOLUME, SET_ON, GET_POWER_2])
