# SPDX-License-Identifier: GPL-2.0-only OR MIT

import itertools
import os
import sys
from collections.abc import Callable
from types import FrameType

import pytest
import signage
from displays import (GET_POWER, GET_POWER_2, GET_VOLUME, MODEL, PATIENCE, SET_ON, RigFile,
                      Scripted, descriptors, interrupted, signalled)


def test_ctrl_c_ends_a_job_before_its_write(port: signage.Port, chain: Scripted) -> None:
    late = chain.replies.pop(GET_VOLUME)
    with interrupted(lambda: chain.heard):
        port.set(1, "volume", 10)
    chain.say(late)
    assert port.get(1, "power") == "on"
    assert chain.heard == [GET_VOLUME, GET_POWER]


def test_ctrl_c_withdraws_the_rest_of_a_group(rig: signage.Rig, chain: Scripted) -> None:
    del chain.replies[SET_ON]
    with interrupted(lambda: chain.heard):
        rig.set("wall", "power", "on")
    assert rig.get("right", "power") == {"right": "off"}
    assert chain.heard == [SET_ON, GET_POWER_2]


def test_ctrl_c_ends_the_wait_for_an_update(rig: signage.Rig, chain: Scripted) -> None:
    reply = chain.replies.pop(GET_POWER)
    updates = rig.watch("left", "power")
    with interrupted(lambda: chain.heard):
        next(updates)
    chain.say(reply)
    assert str(next(updates)) == "left: online"


def test_a_handler_that_returns_leaves_the_call_alone(port: signage.Port, chain: Scripted) -> None:
    reply = chain.replies.pop(GET_POWER)
    with signalled(lambda: chain.heard, lambda: chain.say(reply)):
        assert port.get(1, "power") == "on"
    assert chain.heard == [GET_POWER]


def test_a_handler_may_give_a_command_during_a_watch(rig: signage.Rig, chain: Scripted) -> None:
    def handler() -> None:
        rig.set("left", "power", "on")
        rig.close()

    with signalled(lambda: chain.heard, handler):
        list(rig.watch("right", "power"))
    assert SET_ON in chain.heard


def test_a_handler_cannot_wait_for_the_call_that_it_interrupts(rig: signage.Rig,
                                                               chain: Scripted) -> None:
    del chain.replies[GET_POWER]
    with pytest.raises(signage.UsageError, match="signal handler"):
        with signalled(lambda: chain.heard, lambda: rig.get("right", "power")):
            rig.get("left", "power")


def at_step(step: int, handler: Callable[[], object], call: Callable[[], object]) -> bool:
    """Runs the handler at one of the places where a signal's can run. False if past the last."""
    steps = itertools.count()

    def profile(frame: FrameType, event: str, argument: object) -> None:
        if (event in ("call", "c_return") and frame.f_globals.get("__package__") == "signage" and
                frame.f_code.co_name not in ("__del__", "<genexpr>") and next(steps) == step):
            handler()

    try:
        sys.setprofile(profile)
        call()
    except (KeyboardInterrupt, signage.UsageError, StopIteration):
        pass
    finally:
        sys.setprofile(None)
    return next(steps) > step


def interrupt() -> None:
    raise KeyboardInterrupt


def test_a_port_survives_ctrl_c_at_any_step(port: signage.Port) -> None:
    step = 0
    while at_step(step, interrupt, lambda: port.get(1, "volume")):
        assert port.get(2, "power") == "off"
        step += 1
    assert step > 5


@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_a_rig_survives_ctrl_c_at_any_step(rig: signage.Rig) -> None:
    step = 0
    while at_step(step, interrupt, lambda: rig.set("left", "power", "on")):
        assert rig.get("right", "power") == {"right": "off"}
        # Lost replies would add up, until the library needs a fence that the chain does not know.
        assert rig.set("left", "power", "on") == {"left": signage.Outcome.CONFIRMED}
        step += 1
    assert step > 5


def test_closing_at_any_step_frees_the_tty(chain: Scripted, rig_file: RigFile) -> None:
    def closes_at(step: int, owner: signage.Port | signage.Rig, call: Callable[[], object]) -> bool:
        closed = at_step(step, owner.close, call)
        assert not closed or len(os.listdir("/proc/self/fd")) == before
        owner.close()
        return closed

    def use_port(step: int) -> bool:
        port = signage.Port(chain.device, MODEL, timeout=PATIENCE)
        return closes_at(step, port, lambda: port.get(1, "power"))

    def use_rig(step: int) -> bool:
        rig = signage.Rig(path)
        updates = rig.watch("left", "power")
        return closes_at(step, rig, lambda: (rig.get("left", "power"), next(updates),
                                             next(updates)))

    path, before = rig_file(), descriptors()
    for use in (use_port, use_rig):
        assert len(list(itertools.takewhile(use, itertools.count()))) > 5
