# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A program that has nothing to send leaves the line to others."""

import asyncio
import subprocess
from collections.abc import Callable

import signage.aio
from displays import (GET_POWER_2, GET_VOLUME, MODEL, PATIENCE, SET_ON, RigFile, Scripted,
                      interrupted)


def ask(device: str, model: str = MODEL) -> str:
    """What another program reads. It gives up before it would stop waiting for its turn."""
    return subprocess.check_output(["signagectl", "-d", device, "-m", model, "get", "power"],
                                   text=True, timeout=PATIENCE / 3).strip()


def test_an_idle_port_or_rig_keeps_no_tty(port: signage.Port, rig: signage.Rig,
                                          chain: Scripted) -> None:
    port.get(1, "power")
    rig.get("wall", "power")
    with signage.aio.Port(chain.device, MODEL, timeout=PATIENCE) as other:
        asyncio.run(other.get(1, "power"))
        assert ask(chain.device) == "on"


def test_an_idle_port_keeps_no_connection(simulate: Callable[..., str]) -> None:
    device = simulate(MODEL)
    with signage.Port(device, MODEL, timeout=PATIENCE) as port:
        port.set(1, "power", "on")
        assert ask(device) == "on"


def test_ctrl_c_frees_the_line(port: signage.Port, rig: signage.Rig, chain: Scripted) -> None:
    del chain.replies[GET_VOLUME], chain.replies[SET_ON]
    with interrupted(lambda: GET_VOLUME in chain.heard):
        port.get(1, "volume")
    with interrupted(lambda: SET_ON in chain.heard):
        rig.set("wall", "power", "on")
    assert ask(chain.device) == "on"


def test_a_dropped_watch_frees_the_line(rig: signage.Rig, chain: Scripted) -> None:
    for update in rig.watch("left", "power"):
        if update.value:
            break
    assert ask(chain.device) == "on"


def test_so_does_one_with_a_poll_on_the_wire(rig: signage.Rig, chain: Scripted) -> None:
    del chain.replies[GET_POWER_2]
    updates = rig.watch("right", "power")
    with interrupted(lambda: chain.heard):
        next(updates)
    del updates
    assert ask(chain.device) == "on"


def test_so_does_one_that_listens_for_keys(simulate: Callable[..., str], rig_file: RigFile) -> None:
    device = simulate("planar-ps")
    with signage.Rig(rig_file("[p]", "model = planar-ps", f"device = {device}")) as rig:
        next(rig.watch("p", "power"))
        assert ask(device, "planar-ps") == "on"
