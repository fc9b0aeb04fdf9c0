# SPDX-License-Identifier: GPL-2.0-only OR MIT

import asyncio
import contextlib
import os
import time
from collections.abc import Callable

import pytest
import signage.aio
from displays import (CANCELLED_2, GET_POWER, GET_POWER_2, GET_VOLUME, IS_ON, MODEL, PATIENCE,
                      SET_ON, SET_ON_2, RigFile, Scripted, until)


def test_commands_run_in_order(chain: Scripted) -> None:
    async def main() -> object:
        async with signage.aio.Port(chain.device, MODEL, timeout=PATIENCE) as port:
            return await asyncio.gather(port.get(2, "power"), port.set(1, "power", "on"),
                                        port.get(1, "volume"))

    assert asyncio.run(main()) == ["off", signage.Outcome.CONFIRMED, 77]
    assert chain.heard == [GET_POWER_2, SET_ON, GET_VOLUME]


def test_failures_and_warnings_reach_the_task(chain: Scripted) -> None:
    chain.replies[SET_ON_2] = CANCELLED_2
    with signage.aio.Port(chain.device, MODEL, timeout=PATIENCE) as port:
        with pytest.raises(signage.RefusedError):
            asyncio.run(port.set(2, "power", "on"))
        with pytest.raises(signage.UsageError, match="did you mean power"):
            asyncio.run(port.get(1, "powr"))
        with pytest.warns(signage.SignageWarning, match=r"a \+ in front"):
            asyncio.run(port.set(1, "volume", "+10"))


def test_a_cancelled_command_is_never_sent(chain: Scripted) -> None:
    async def main() -> None:
        ahead = asyncio.create_task(port.get(1, "power"))
        behind = asyncio.create_task(port.set(2, "power", "on"))
        await until(lambda: chain.heard)
        behind.cancel()
        chain.say(IS_ON)
        assert await ahead == "on"
        assert await port.get(2, "power") == "off"

    del chain.replies[GET_POWER]
    with signage.aio.Port(chain.device, MODEL, timeout=PATIENCE) as port:
        asyncio.run(main())
    assert chain.heard == [GET_POWER, GET_POWER_2]


@pytest.mark.parametrize("rounds", range(1, 5))
def test_nothing_is_sent_once_cancel_has_returned(chain: Scripted, rounds: int) -> None:
    async def main() -> list[str]:
        task = asyncio.create_task(port.set(1, "power", "on"))
        # The loop stands still, so that the port's descriptor is ready in its next round.
        for _ in range(rounds):
            await asyncio.sleep(0)
            time.sleep(0.05)
        task.cancel()
        sent = chain.heard.copy()
        await asyncio.wait([task])
        assert await port.get(2, "power") == "off"
        return sent

    with signage.aio.Port(chain.device, MODEL, timeout=PATIENCE) as port:
        assert [*asyncio.run(main()), GET_POWER_2] == chain.heard


def test_cancelling_a_group_withdraws_the_rest(rig_file: RigFile, chain: Scripted) -> None:
    async def main() -> None:
        async with signage.aio.Rig(rig_file()) as rig:
            task = asyncio.create_task(rig.set("wall", "power", "on"))
            await until(lambda: chain.heard)
            task.cancel()
            assert await rig.get("right", "power") == {"right": "off"}

    del chain.replies[SET_ON]
    asyncio.run(main())
    assert chain.heard == [SET_ON, GET_POWER_2]


def test_a_silent_port_holds_up_no_other(rig_file: RigFile, chain: Scripted,
                                         simulate: Callable[..., str]) -> None:
    async def main() -> None:
        async with signage.aio.Rig(rig_file("[far]", f"device = {simulate(MODEL)}")) as rig:
            stuck = asyncio.create_task(rig.set("right", "power", "on"))
            await until(lambda: chain.heard)
            assert await rig.get("far", "volume") == {"far": 50}
            assert not stuck.done()
        with pytest.raises(signage.UsageError, match="closed"):
            await stuck

    del chain.replies[SET_ON_2]
    asyncio.run(main())


def test_a_watch_outlasts_a_timeout_and_sees_a_command(rig_file: RigFile,
                                                       simulate: Callable[..., str]) -> None:
    async def main() -> None:
        rig = signage.aio.Rig(rig_file("[far]", f"device = {simulate(MODEL)}"))
        updates = rig.watch("far", "volume", interval=0.01)
        assert [(await anext(updates)).value for _ in range(2)] == [None, 50]
        with pytest.raises(asyncio.TimeoutError):
            await asyncio.wait_for(anext(updates), 0.03)
        update, _ = await asyncio.gather(anext(updates), rig.set("far", "volume", 9))
        assert update.value == 9
        asyncio.get_running_loop().call_soon(rig.close)
        assert [each async for each in updates] == []

    asyncio.run(main())


def test_a_port_outlives_a_loop_that_is_closed_under_a_task(chain: Scripted) -> None:
    descriptors = len(os.listdir("/proc/self/fd"))
    del chain.replies[GET_POWER]
    with signage.aio.Port(chain.device, MODEL, timeout=PATIENCE) as port:
        with contextlib.closing(asyncio.new_event_loop()) as loop:
            loop.set_exception_handler(lambda *_: None)
            loop.create_task(port.get(1, "power"))
            loop.run_until_complete(until(lambda: chain.heard))
        assert asyncio.run(asyncio.wait_for(port.get(2, "power"), PATIENCE)) == "off"
    assert len(os.listdir("/proc/self/fd")) == descriptors
