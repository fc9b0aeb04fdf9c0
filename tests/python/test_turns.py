# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A program that has nothing to send leaves the line to others."""

import asyncio
import subprocess
from collections.abc import Callable

import signage.aio
from displays import GET_VOLUME, MODEL, PATIENCE, SET_ON, Scripted, interrupted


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
